package io.zhat.stan.prior;

import io.zhat.stan.eval.PriorTrace;
import io.zhat.stan.graph.Real;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** A multivariate prior, by the library's own {@code _lpdf} and {@code _rng}. */
final class JointLaw implements Law {
    /** The type whose values a distribution fills, and the types of its parameters. */
    private record Family(Constraint.Kind kind, List<Type> parameters) {
        Family(Constraint.Kind kind, Type... parameters) {
            this(kind, List.of(parameters));
        }
    }

    private static final Family NORMAL = new Family(Constraint.Kind.ELEMENTWISE, Type.VECTOR, Type.MATRIX);
    private static final Family STUDENT = new Family(Constraint.Kind.ELEMENTWISE, Type.REAL, Type.VECTOR, Type.MATRIX);
    private static final Family WISHART = new Family(Constraint.Kind.COV_MATRIX, Type.REAL, Type.MATRIX);
    private static final Family WISHART_FACTOR =
            new Family(Constraint.Kind.CHOLESKY_FACTOR_COV, Type.REAL, Type.MATRIX);
    private static final Map<String, Family> FAMILIES = Map.ofEntries(
            Map.entry("multi_normal", NORMAL),
            Map.entry("multi_normal_cholesky", NORMAL),
            Map.entry("multi_normal_prec", NORMAL),
            Map.entry("multi_student_t", STUDENT),
            Map.entry("multi_student_t_cholesky", STUDENT),
            Map.entry("dirichlet", new Family(Constraint.Kind.SIMPLEX, Type.VECTOR)),
            Map.entry("lkj_corr", new Family(Constraint.Kind.CORR_MATRIX, Type.REAL)),
            Map.entry("lkj_corr_cholesky", new Family(Constraint.Kind.CHOLESKY_FACTOR_CORR, Type.REAL)),
            Map.entry("wishart", WISHART),
            Map.entry("inv_wishart", WISHART),
            Map.entry("wishart_cholesky", WISHART_FACTOR),
            Map.entry("inv_wishart_cholesky", WISHART_FACTOR));

    private final List<Site> sites;
    private final Value variate;
    private final List<Value> parameters;
    private final LibraryFunction density;
    private final LibraryFunction sampler;
    /** The size that an LKJ sampler takes first, or nothing. */
    private final List<Value> size;

    private JointLaw(List<Site> sites, Value variate, String distribution, Family family, List<Value> parameters) {
        this.sites = sites;
        this.variate = variate;
        this.parameters = parameters;
        size = distribution.startsWith("lkj") ? List.of(Value.of(variate.rows())) : List.of();
        density = LibraryFunction.of(
                distribution + "_lpdf",
                join(List.of(variate.rank() == 1 ? Type.VECTOR : Type.MATRIX), family.parameters()));
        sampler = LibraryFunction.of(
                distribution + "_rng", join(size.isEmpty() ? List.of() : List.of(Type.INT), family.parameters()));
    }

    /** Returns a law for each vector or matrix of a call whose variate is made of whole sites of the right kind. */
    static List<JointLaw> of(PriorTrace.Score score, Map<Integer, Site> siteOfNode) {
        Family family = FAMILIES.get(score.distribution());
        List<JointLaw> laws = new ArrayList<>();
        if (family == null) {
            return laws;
        }
        List<Type> types = family.parameters();
        boolean many = score.variate().rank() == 2 && types.contains(Type.VECTOR);
        if (!many
                && IntStream.range(0, types.size())
                        .anyMatch(i -> score.arguments().get(i + 1).rank()
                                > types.get(i).rank())) {
            return laws;
        }
        for (int item = 0; item < (many ? score.variate().extent(0) : 1); item++) {
            Value variate = many ? score.variate().item(item) : score.variate();
            List<Value> parameters = new ArrayList<>();
            for (int i = 0; i < types.size(); i++) {
                Value argument = score.arguments().get(i + 1);
                parameters.add(
                        argument.rank() > types.get(i).rank()
                                ? argument.item(Math.min(item, argument.extent(0) - 1))
                                : argument);
            }
            List<Site> sites = Arrays.stream(variate.toReals())
                    .flatMap(element -> Stream.ofNullable(siteOfNode.get(element.node())))
                    .distinct()
                    .toList();
            int[] nodes = sites.stream()
                    .flatMapToInt(site -> Arrays.stream(Site.nodesOf(site.value)))
                    .toArray();
            if (!sites.isEmpty()
                    && sites.stream().allMatch(site -> site.kind == family.kind())
                    && Arrays.equals(nodes, Site.nodesOf(variate))) {
                laws.add(new JointLaw(sites, variate, score.distribution(), family, parameters));
            }
        }
        return laws;
    }

    /** Returns the flat law of a simplex or of correlations, which are bounded. */
    static Optional<JointLaw> flat(Site site) {
        return flatName(site)
                .map(name -> new JointLaw(
                        List.of(site),
                        site.value,
                        name,
                        Objects.requireNonNull(FAMILIES.get(name)),
                        List.of(
                                site.kind == Constraint.Kind.SIMPLEX
                                        ? Value.filled(1, site.value.size())
                                        : Value.of(1))));
    }

    static Optional<String> flatName(Site site) {
        return FAMILIES.entrySet().stream()
                .filter(entry -> entry.getValue().kind() == site.kind
                        && entry.getValue().parameters().size() == 1)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    @Override
    public List<Site> sites() {
        return sites;
    }

    @Override
    public List<Real> needs() {
        return parameters.stream()
                .filter(parameter -> !parameter.isConstant())
                .flatMap(parameter -> Arrays.stream(parameter.toReals()))
                .toList();
    }

    @Override
    public Real logDensity(Replay replay, Real[] point, Real logJacobian) {
        return logDensity(replay).plus(logJacobian);
    }

    /** Returns the log density of the values as they were declared. */
    Real logDensity(Replay replay) {
        return density.apply(
                        join(List.of(variate), parameters).stream()
                                .map(replay::of)
                                .toList(),
                        null)
                .real();
    }

    @Override
    public void draw(UniformRandomProvider random, Replay replay, double[] point) {
        Value drawn = drawValues(random, replay);
        for (int i = 0; i < sites.size(); i++) {
            Site site = sites.get(i);
            site.place(site.isScalar() ? Value.of(drawn.get(i)) : drawn, replay, point);
        }
    }

    Value drawValues(UniformRandomProvider random, Replay replay) {
        return sampler.apply(join(size, parameters).stream().map(replay::of).toList(), random);
    }

    private static <T> List<T> join(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
