package io.zhat.stan.library.univariate;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signature;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** All univariate distributions, and the Stan functions that each one gives. */
public final class Distributions {
    private static final List<UnivariateDistribution> ALL = Stream.of(
                    UnboundedDistributions.definitions(),
                    PositiveDistributions.definitions(),
                    BoundedDistributions.definitions(),
                    BoundedCounts.definitions(),
                    UnboundedCounts.definitions(),
                    Wiener.definitions())
            .flatMap(List::stream)
            .map(Definition::build)
            .toList();

    private Distributions() {}

    public static List<UnivariateDistribution> all() {
        return ALL;
    }

    /** Finds a distribution by the name that follows {@code ~}. */
    public static Optional<UnivariateDistribution> named(String name) {
        return ALL.stream()
                .filter(distribution -> distribution.name().equals(name))
                .findFirst();
    }

    public static void defineIn(FunctionTable table) {
        ALL.forEach(distribution -> define(table, distribution));
        Wiener.defineTailsIn(table);
        StudentQuantile.defineIn(table, named("student_t").orElseThrow());
    }

    private static void define(FunctionTable table, UnivariateDistribution distribution) {
        String name = distribution.name();
        List<String> types = distribution.arguments().stream()
                .map(argument -> argument.isInteger() ? "ints" : "reals")
                .toList();
        Signature toReal = Signatures.of(String.join(", ", types), given -> Type.REAL);
        table.define(
                name + (distribution.isDiscrete() ? "_lpmf" : "_lpdf"),
                toReal,
                call -> Value.of(distribution.logDensity(call.arguments())));
        if (distribution.hasTails()) {
            table.define(name + "_lcdf", toReal, call -> Value.of(distribution.logTail(call.arguments(), false)));
            table.define(name + "_lccdf", toReal, call -> Value.of(distribution.logTail(call.arguments(), true)));
            table.define(
                    name + "_cdf",
                    toReal,
                    call -> Value.of(
                            distribution.logTail(call.arguments(), false).exp()));
        }
        if (distribution.hasSampler()) {
            Type drawn = distribution.isDiscrete() ? Type.INT : Type.REAL;
            table.define(
                    name + "_rng",
                    Signatures.of(
                            String.join(", ", types.subList(1, types.size())),
                            given -> given.stream().allMatch(Type::isScalar) ? drawn : drawn.array(1)),
                    call -> distribution.draws(call.context().random(), call.arguments()));
        }
    }
}
