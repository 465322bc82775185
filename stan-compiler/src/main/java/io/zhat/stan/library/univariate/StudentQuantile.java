package io.zhat.stan.library.univariate;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.IncompleteBeta;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;

/** The quantile function of Student's t. */
final class StudentQuantile {
    private static final List<Argument> ARGUMENTS = List.of(
            Argument.probability("p"), Argument.positive("nu"), Argument.finite("mu"), Argument.positive("sigma"));

    private StudentQuantile() {}

    static void defineIn(FunctionTable table, UnivariateDistribution student) {
        table.define(
                "student_t_qf",
                Signatures.of(
                        "reals, reals, reals, reals",
                        types -> types.stream().allMatch(Type::isScalar) ? Type.REAL : Type.VECTOR),
                call -> {
                    VectorisedArguments rows = new VectorisedArguments(ARGUMENTS, call.arguments());
                    rows.checkFrom(0);
                    Value quantiles = Value.vector(rows.count(), i -> quantile(student, rows.row(i)));
                    return rows.isScalar() ? quantiles.item(0) : quantiles;
                });
    }

    private static Real quantile(UnivariateDistribution student, Real[] row) {
        Real isLeft = row[0].lessThan(0.5);
        Real tail = Real.select(isLeft, row[0], row[0].oneMinus());
        Real left = Real.choose(tail.not(), () -> Real.NEGATIVE_INFINITY, () -> leftQuantile(student, tail, row[1]));
        return Real.select(isLeft, left, left.negate()).times(row[3]).plus(row[2]);
    }

    /**
     * Inverts {@code P(T < t)} = I(nu / (nu + t^2); nu / 2, 1 / 2) / 2. That inverse is singular at the median, so the
     * derivatives come from a Newton step at the solution, which are those of the implicit function.
     */
    private static Real leftQuantile(UnivariateDistribution student, Real p, Real nu) {
        Real logOdds = IncompleteBeta.logOddsOfInverse(nu.times(0.5), Real.of(0.5), p.times(2));
        Real t = nu.log().minus(logOdds).times(0.5).exp().negate().detach();
        Real logCdf = student.logCdf(t, nu, Real.ZERO, Real.ONE);
        Real logDensity = student.logDensity(Value.of(t), Value.of(nu), Value.of(0), Value.of(1));
        Real step = logCdf.minus(p.log()).times(logCdf.minus(logDensity).exp().detach());
        return Real.select(step.isFinite(), t.minus(step), t);
    }
}
