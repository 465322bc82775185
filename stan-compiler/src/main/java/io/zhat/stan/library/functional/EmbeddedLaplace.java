package io.zhat.stan.library.functional;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.univariate.BasicVariates;
import io.zhat.stan.library.univariate.Distributions;
import io.zhat.stan.library.univariate.UnivariateDistribution;
import io.zhat.stan.matrix.Cholesky;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.solver.LatentGaussian;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** The {@code laplace_marginal} and {@code laplace_latent} functions. All their solvers are one. */
final class EmbeddedLaplace {
    // Stan's defaults.
    private static final double TOLERANCE = Math.sqrt(Math.ulp(1.0));
    private static final int MAX_STEPS = 500;
    private static final int MAX_LINE_SEARCH_STEPS = 1_000;

    /** This share of each variance keeps the rounding of a nearly singular covariance from making it indefinite. */
    private static final double JITTER = 1e-10;

    private final Call call;
    private final LaplaceSignature signature;

    /** The name of a built-in likelihood's distribution, or empty. */
    private final String family;

    private final Value covariance;
    private final int size;

    private EmbeddedLaplace(Call call, LaplaceSignature signature, String family) {
        this.call = call;
        this.signature = signature;
        this.family = family;
        covariance = call.context().callBack(family.isEmpty() ? 1 : 0, fields(signature.blockSize() + 1));
        size = MatrixChecks.symmetric("the covariance", covariance);
        MatrixChecks.notEmpty("the covariance", covariance);
    }

    static void defineIn(FunctionTable table) {
        String options = LaplaceSignature.OPTIONS + " generate_laplace_options";
        table.define(options + "(int)", call -> options(Value.filled(0, call.integer(0))));
        table.define(options + "(vector)", call -> options(call.value(0)));
        String counts = "array[] int, array[] int, ";
        for (String tol : List.of("", "_tol")) {
            define(table, "laplace_marginal" + tol, "", "", Type.REAL, EmbeddedLaplace::logMarginal);
            define(table, "laplace_latent" + tol + "_rng", "", "", Type.VECTOR, EmbeddedLaplace::draw);
            Type moments = Type.tuple(List.of(Type.VECTOR, Type.MATRIX));
            define(table, "laplace_latent_solve" + tol, "", "", moments, EmbeddedLaplace::meanAndFactor);
            defineFamily(table, tol, "poisson_log", counts + "vector");
            defineFamily(table, tol, "bernoulli_logit", counts + "vector");
            defineFamily(table, tol, "neg_binomial_2_log", counts + "real, vector");
            defineFamily(table, tol, "neg_binomial_2_log", counts + "vector, vector");
        }
    }

    private static void defineFamily(FunctionTable table, String tol, String family, String observed) {
        String stem = tol + "_" + family;
        define(table, "laplace_marginal" + stem + "_lpmf", family, observed, Type.REAL, EmbeddedLaplace::logMarginal);
        define(table, "laplace_latent" + stem + "_rng", family, observed, Type.VECTOR, EmbeddedLaplace::draw);
    }

    private static void define(
            FunctionTable table,
            String name,
            String family,
            String observed,
            Type result,
            Function<EmbeddedLaplace, Value> body) {
        LaplaceSignature signature = new LaplaceSignature(Signatures.split(observed), name.contains("_tol"), result);
        table.define(name, signature, call -> body.apply(new EmbeddedLaplace(call, signature, family)));
    }

    private static Value options(Value guess) {
        return Value.tuple(List.of(
                guess,
                Value.of(TOLERANCE),
                Value.of(MAX_STEPS),
                Value.of(1),
                Value.of(MAX_LINE_SEARCH_STEPS),
                Value.of(1)));
    }

    private Value logMarginal() {
        return solve(LatentGaussian.Output.LOG_MARGINAL).item(0);
    }

    private Value meanAndFactor() {
        Value moments = solve(LatentGaussian.Output.MOMENTS);
        Value spread = moments.view(size, size, size);
        Value jittered =
                MatrixValues.symmetric(size, (i, j) -> i == j ? spread.get(i, i).times(1 + JITTER) : spread.get(i, j));
        return Value.tuple(List.of(moments.view(0, size), Cholesky.factor("the approximate covariance", jittered)));
    }

    private Value draw() {
        UniformRandomProvider random = call.context().random();
        Value normal = meanAndFactor();
        Value standard = Value.vector(size, i -> Real.of(BasicVariates.normal(random)));
        return MatrixValues.plus(normal.part(0), Products.times(normal.part(1), standard));
    }

    private Value solve(LatentGaussian.Output output) {
        Value options = signature.withOptions() ? call.value(call.count() - 1) : options(Value.filled(0, size));
        Value guess = options.part(0);
        MatrixChecks.sameSize("the size of the initial guess", guess.size(), "that of the covariance", size);
        MatrixChecks.each("the initial guess", guess, Checks::finite);
        Checks.nonNegative("the tolerance", options.part(1).real());
        Checks.positive("the greatest number of steps", options.part(2).real());
        int solver = options.part(3).real().intValue();
        Checks.require(solver >= 1 && solver <= 3, () -> "the solver is " + solver + ", but must be 1, 2 or 3");
        int block = call.integer(signature.blockSize());
        Checks.require(
                block > 0 && size % block == 0,
                () -> "the Hessian's block size is " + block + ", but must divide " + size
                        + ", the size of the covariance");
        Closure likelihood = family.isEmpty() ? usersLikelihood() : builtInLikelihood();
        Operator operator = LatentGaussian.of(
                likelihood.compiler(family, size),
                likelihood.formula(size, 1, List::of),
                new LatentGaussian.Sizes(size, block, likelihood.parameters().size()),
                options.part(2).real().intValue(),
                output);
        return MatrixValues.apply(operator, covariance, guess, likelihood.parameters());
    }

    private Closure usersLikelihood() {
        Call.Context context = call.context();
        return new Closure(
                context,
                arguments -> context.callBack(0, arguments),
                fields(0),
                call.type(0).fields());
    }

    private Closure builtInLikelihood() {
        int count = signature.blockSize();
        MatrixChecks.sameSize(
                "the size of y",
                call.value(0).size(),
                "that of y_index",
                call.value(1).size());
        MatrixChecks.sameSize("the size of the mean", call.value(count - 1).size(), "that of the covariance", size);
        int[] groups = call.value(1).toInts();
        for (int i = 0; i < groups.length; i++) {
            MatrixChecks.between("y_index", i, groups[i], 1, size);
        }
        UnivariateDistribution distribution = Distributions.named(family).orElseThrow();
        return new Closure(
                call.context(),
                arguments -> Value.of(logLikelihood(distribution, arguments)),
                call.arguments().subList(0, count),
                call.types().subList(0, count));
    }

    /** Takes the latent vector, the counts, their groups, for a negative binomial its precision, and the mean. */
    private static Real logLikelihood(UnivariateDistribution distribution, List<Value> arguments) {
        Value latent = MatrixValues.plus(arguments.get(0), arguments.get(arguments.size() - 1));
        int[] groups = arguments.get(2).toInts();
        UnaryOperator<Value> byRow = ofGroups -> Value.vector(groups.length, i -> ofGroups.get(groups[i] - 1));
        if (arguments.size() == 4) {
            return distribution.logDensity(arguments.get(1), byRow.apply(latent));
        }
        Value precision = arguments.get(3);
        return distribution.logDensity(
                arguments.get(1),
                byRow.apply(latent),
                precision.size() == 1
                        ? Value.of(precision.get(0))
                        : precision.size() == latent.size() ? byRow.apply(precision) : precision);
    }

    private List<Value> fields(int argument) {
        return IntStream.range(0, call.type(argument).fields().size())
                .mapToObj(call.value(argument)::part)
                .toList();
    }
}
