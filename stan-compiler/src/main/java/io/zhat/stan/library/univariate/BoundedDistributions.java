package io.zhat.stan.library.univariate;

import static io.zhat.stan.library.special.Gammas.lgammaOfPositive;
import static io.zhat.stan.library.univariate.Argument.finite;
import static io.zhat.stan.library.univariate.Argument.nonNegative;
import static io.zhat.stan.library.univariate.Argument.number;
import static io.zhat.stan.library.univariate.Argument.positive;
import static io.zhat.stan.library.univariate.Argument.probability;
import static io.zhat.stan.library.univariate.Definition.distribution;
import static io.zhat.stan.library.univariate.DensityTerm.term;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.GaussLegendre;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.special.Looping;
import io.zhat.stan.library.special.ModifiedBessel;
import io.zhat.stan.library.special.Trigonometry;
import io.zhat.stan.library.univariate.VariateBounds.Outside;
import java.util.List;

/** Continuous distributions on an interval or a circle. */
final class BoundedDistributions {
    /** A density that has fallen by this much on the log scale adds nothing to an integral. */
    private static final double NEGLIGIBLE_FALL = 40;

    private static final DensityTerm.Factor LOG_Y = term("y", Real::log);
    private static final DensityTerm.Factor LOG_1M_Y = term("y", Real::log1m);

    private BoundedDistributions() {}

    static List<Definition> definitions() {
        return List.of(
                distribution("uniform", number("y"), finite("alpha"), finite("beta"))
                        .requiring(
                                row -> row[1].lessThan(row[2]),
                                row -> "the bounds are " + row[1] + " and " + row[2] + ", but must increase")
                        .on(new VariateBounds(row -> row[1], row -> row[2], Outside.ZERO))
                        .density(term(
                                "alpha beta",
                                (alpha, beta) -> beta.minus(alpha).log().negate()))
                        .tails((y, alpha, beta) -> Tails.ofShares(y.minus(alpha), beta.minus(y)))
                        .draws((random, alpha, beta) -> alpha + (beta - alpha) * BasicVariates.uniform(random)),
                distribution("beta", probability("y"), positive("alpha"), positive("beta"))
                        .on(VariateBounds.UNIT_INTERVAL)
                        .density(
                                term("alpha", alpha -> alpha.minus(1)).weighting(LOG_Y),
                                term("beta", beta -> beta.minus(1)).weighting(LOG_1M_Y),
                                term("alpha beta", (alpha, beta) -> betaNormaliser(alpha, beta, alpha.plus(beta))))
                        .tails((y, alpha, beta) -> Tails.beta(alpha, beta, Logs.logit(y)))
                        .draws(BasicVariates::beta),
                distribution("beta_proportion", probability("y"), probability("mu"), positive("kappa"))
                        .requiring(
                                row -> row[1].greaterThan(0).and(row[1].lessThan(1)),
                                row -> "mu is " + row[1] + ", but must be above 0 and below 1")
                        .on(VariateBounds.UNIT_INTERVAL)
                        .density(
                                term("mu kappa", (mu, kappa) -> mu.times(kappa).minus(1))
                                        .weighting(LOG_Y),
                                term(
                                                "mu kappa",
                                                (mu, kappa) -> mu.oneMinus()
                                                        .times(kappa)
                                                        .minus(1))
                                        .weighting(LOG_1M_Y),
                                term(
                                        "mu kappa",
                                        (mu, kappa) -> betaNormaliser(
                                                mu.times(kappa), mu.oneMinus().times(kappa), kappa)))
                        .tails((y, mu, kappa) ->
                                Tails.beta(mu.times(kappa), mu.oneMinus().times(kappa), Logs.logit(y)))
                        .draws((random, mu, kappa) -> BasicVariates.beta(random, mu * kappa, (1 - mu) * kappa)),
                distribution("von_mises", finite("y"), finite("mu"), nonNegative("kappa"))
                        .on(new VariateBounds(
                                row -> row[1].minus(Math.PI), row -> row[1].plus(Math.PI), Outside.PERIODIC))
                        .density(
                                term("kappa").times(term("y mu", (y, mu) -> cosineMinusOne(y.minus(mu)))),
                                term("kappa", BoundedDistributions::vonMisesLogPeak))
                        .tails((y, mu, kappa) -> Tails.ofOuter(
                                y.lessThan(mu), Looping.apply(x -> vonMisesLogOuter(x[0], x[1]), y.minus(mu), kappa)))
                        .draws((random, mu, kappa) -> mu + BasicVariates.vonMises(random, kappa)));
    }

    private static Real betaNormaliser(Real a, Real b, Real sum) {
        return lgammaOfPositive(sum).minus(lgammaOfPositive(a)).minus(lgammaOfPositive(b));
    }

    private static Real cosineMinusOne(Real angle) {
        return Trigonometry.sin(angle.times(0.5)).square().times(-2);
    }

    private static Real vonMisesLogPeak(Real kappa) {
        return ModifiedBessel.logScaledFirst(Real.ZERO, kappa)
                .plus(2 * Logs.LOG_SQRT_2_PI)
                .negate();
    }

    /** Integrates the density away from the mode, as far as π or as it is worth anything. */
    private static Real vonMisesLogOuter(Real angle, Real kappa) {
        Real start = angle.value() < 0 ? angle.negate() : angle;
        Real atStart = cosineMinusOne(start);
        double end = StrictMath.acos(Math.max(-1, PortableMath.cos(start.value()) - NEGLIGIBLE_FALL / kappa.value()));
        Real width = Real.of(end).minus(start);
        Real sum = Real.ZERO;
        for (int i = 0; i < GaussLegendre.POINTS; i++) {
            Real fall = cosineMinusOne(start.plus(width.times(GaussLegendre.node(i))))
                    .minus(atStart);
            sum = sum.plus(fall.times(kappa).exp().times(GaussLegendre.weight(i)));
        }
        return sum.times(width).log().plus(kappa.times(atStart)).plus(vonMisesLogPeak(kappa));
    }
}
