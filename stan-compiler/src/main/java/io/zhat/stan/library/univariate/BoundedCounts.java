package io.zhat.stan.library.univariate;

import static io.zhat.stan.library.special.Gammas.lchoose;
import static io.zhat.stan.library.special.Gammas.logRisingOfPositive;
import static io.zhat.stan.library.univariate.Argument.count;
import static io.zhat.stan.library.univariate.Argument.finite;
import static io.zhat.stan.library.univariate.Argument.integer;
import static io.zhat.stan.library.univariate.Argument.number;
import static io.zhat.stan.library.univariate.Argument.positive;
import static io.zhat.stan.library.univariate.Argument.probability;
import static io.zhat.stan.library.univariate.Definition.distribution;
import static io.zhat.stan.library.univariate.DensityTerm.term;

import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.special.Looping;
import io.zhat.stan.library.univariate.VariateBounds.Outside;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Discrete distributions with both bounds. */
final class BoundedCounts {
    private static final Formula<Real> ZERO = VariateBounds.constant(0);
    private static final VariateBounds BINARY = new VariateBounds(ZERO, VariateBounds.constant(1), Outside.REJECTED);
    private static final VariateBounds SUCCESSES = new VariateBounds(ZERO, row -> row[1], Outside.REJECTED);

    private static final DensityTerm ARRANGEMENTS = term("N n", Gammas::lchoose);

    private BoundedCounts() {}

    static List<Definition> definitions() {
        return List.of(
                distribution("bernoulli", integer("n"), probability("theta"))
                        .on(BINARY)
                        .density(term("n theta", (n, theta) -> Real.choose(n, theta::log, theta::log1m)))
                        .tails((n, theta) -> new Tails(theta::log1m, theta::log))
                        .draws((random, theta) -> BasicVariates.uniform(random) < theta ? 1 : 0),
                distribution("bernoulli_logit", integer("n"), number("alpha"))
                        .on(BINARY)
                        .density(term(
                                "n alpha",
                                (n, alpha) -> n.times(2)
                                        .oneMinus()
                                        .times(alpha)
                                        .log1pExp()
                                        .negate()))
                        .draws((random, alpha) -> BasicVariates.logistic(random) < alpha ? 1 : 0),
                distribution("binomial", integer("n"), count("N"), probability("theta"))
                        .on(SUCCESSES)
                        .density(
                                term("n").weighting(term("theta", Real::log)),
                                term("N n", (trials, n) -> trials.minus(n)).weighting(term("theta", Real::log1m)),
                                ARRANGEMENTS)
                        .tails((n, trials, theta) -> Tails.beta(n.plus(1), trials.minus(n), Logs.logit(theta))
                                .swapped())
                        .draws((random, trials, theta) -> BasicVariates.binomial(random, (int) trials, theta)),
                distribution("binomial_logit", integer("n"), count("N"), finite("alpha"))
                        .on(SUCCESSES)
                        .density(term("n N alpha", BoundedCounts::binomialLogitKernel), ARRANGEMENTS),
                distribution("beta_binomial", integer("n"), count("N"), positive("alpha"), positive("beta"))
                        .on(new VariateBounds(ZERO, row -> row[1], Outside.ZERO))
                        .density(term("n N alpha beta", BoundedCounts::betaBinomial))
                        .tails((n, trials, alpha, beta) -> new Tails(
                                () -> betaBinomialLogCdf(n, trials, alpha, beta),
                                () -> betaBinomialLogCdf(trials.minus(n).minus(1), trials, beta, alpha)))
                        .draws((random, trials, alpha, beta) ->
                                BasicVariates.binomial(random, (int) trials, BasicVariates.beta(random, alpha, beta))),
                distribution("hypergeometric", integer("n"), count("N"), count("a"), count("b"))
                        .requiring(
                                row -> row[1].atMost(row[2].plus(row[3])),
                                row -> "N is " + row[1] + ", but must be at most a + b")
                        .on(new VariateBounds(
                                row -> row[1].minus(row[3]).max(Real.ZERO),
                                row -> row[1].min(row[2]),
                                Outside.REJECTED))
                        .density(term(
                                "n N a b",
                                (n, drawn, a, b) -> lchoose(a, n)
                                        .plus(lchoose(b, drawn.minus(n)))
                                        .minus(lchoose(a.plus(b), drawn))))
                        .draws((random, drawn, a, b) ->
                                BasicVariates.hypergeometric(random, (int) drawn, (int) a, (long) (a + b))),
                distribution("discrete_range", integer("n"), integer("l"), integer("u"))
                        .requiring(
                                row -> row[1].atMost(row[2]),
                                row -> "the bounds are " + row[1] + " and " + row[2] + ", but must not decrease")
                        .on(new VariateBounds(row -> row[1], row -> row[2], Outside.ZERO))
                        .density(term("l u", (l, u) -> u.minus(l).plus(1).log().negate()))
                        .tails((n, l, u) -> Tails.ofShares(n.minus(l).plus(1), u.minus(n)))
                        .draws((random, l, u) -> (double) random.nextLong((long) l, (long) u + 1)));
    }

    /** Counts the rarer outcome, so that the two parts do not cancel where the other is almost sure. */
    private static Real binomialLogitKernel(Real n, Real trials, Real alpha) {
        Real mostlySuccesses = n.times(2).greaterThan(trials);
        Real logOdds = alpha.times(mostlySuccesses.times(2).oneMinus());
        return Real.select(mostlySuccesses, trials.minus(n), n).times(logOdds).minus(trials.times(logOdds.log1pExp()));
    }

    private static Real betaBinomial(Real n, Real trials, Real alpha, Real beta) {
        return lchoose(trials, n)
                .plus(logRisingOfPositive(alpha, n))
                .plus(logRisingOfPositive(beta, trials.minus(n)))
                .minus(logRisingOfPositive(alpha.plus(beta), trials));
    }

    private static Real betaBinomialLogCdf(Real n, Real trials, Real alpha, Real beta) {
        return Looping.apply(
                x -> {
                    int last = x[0].intValue();
                    int most = x[1].intValue();
                    IntFunction<Real> logMass = k -> betaBinomial(Real.of(k), x[1], x[2], x[3]);
                    Supplier<Real> lower = () -> Tails.logSum(0, last, logMass);
                    Supplier<Real> upper = () -> Tails.logSum(last + 1, most, logMass);
                    return (last < most / 2
                                    ? Tails.cheaperFirst(lower, upper, 0.1)
                                    : Tails.cheaperFirst(upper, lower, 0.1).swapped())
                            .lower()
                            .get();
                },
                n,
                trials,
                alpha,
                beta);
    }
}
