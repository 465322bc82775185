package io.zhat.stan.library.univariate;

import static io.zhat.stan.library.special.Logs.LOG_2;
import static io.zhat.stan.library.special.Logs.LOG_PI;
import static io.zhat.stan.library.special.Logs.LOG_SQRT_2_PI;
import static io.zhat.stan.library.univariate.Argument.finite;
import static io.zhat.stan.library.univariate.Argument.number;
import static io.zhat.stan.library.univariate.Argument.positive;
import static io.zhat.stan.library.univariate.Argument.probability;
import static io.zhat.stan.library.univariate.Definition.distribution;
import static io.zhat.stan.library.univariate.DensityTerm.term;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.IncompleteBeta;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.special.NormalIntegral;
import io.zhat.stan.library.special.OwensT;
import io.zhat.stan.library.special.Trigonometry;
import java.util.List;
import java.util.function.UnaryOperator;

/** Continuous distributions on the whole line. */
final class UnboundedDistributions {
    /** What a normal density has besides the squared distance. */
    static final DensityTerm NORMAL_SCALE = logScale(LOG_SQRT_2_PI);

    static final DensityTerm.Factor HALF_PRECISION =
            term("sigma", sigma -> Real.of(-0.5).over(sigma.square()));

    private static final DensityTerm NORMAL_KERNEL =
            term("y mu", (y, mu) -> y.minus(mu).square()).times(HALF_PRECISION);

    private UnboundedDistributions() {}

    static List<Definition> definitions() {
        return List.of(
                distribution("normal", number("y"), finite("mu"), positive("sigma"))
                        .density(NORMAL_KERNEL, NORMAL_SCALE)
                        .tails((y, mu, sigma) -> Tails.normal(z(y, mu, sigma)))
                        .draws((random, mu, sigma) -> mu + sigma * BasicVariates.normal(random)),
                distribution("std_normal", number("y"))
                        .density(term("y", NormalIntegral::logDensity))
                        .tails(Tails::normal)
                        .draws(BasicVariates::normal),
                distribution("student_t", number("y"), positive("nu"), finite("mu"), positive("sigma"))
                        .density(
                                term("nu", nu -> nu.plus(1).times(-0.5))
                                        .times(term(
                                                "y nu mu sigma",
                                                (y, nu, mu, sigma) -> z(y, mu, sigma)
                                                        .square()
                                                        .over(nu)
                                                        .log1p())),
                                term("nu", UnboundedDistributions::studentLogPeak),
                                logScale(0))
                        .tails((y, nu, mu, sigma) -> studentTails(z(y, mu, sigma), nu))
                        .draws((random, nu, mu, sigma) -> mu
                                + sigma
                                        * BasicVariates.normal(random)
                                        * Math.sqrt(nu / BasicVariates.chiSquare(random, nu))),
                distribution("cauchy", number("y"), finite("mu"), positive("sigma"))
                        .density(standardised(z -> z.square().log1p().negate()), logScale(LOG_PI))
                        .tails((y, mu, sigma) -> byDistance(
                                z(y, mu, sigma),
                                d -> Trigonometry.atan2(Real.ONE, d).log().minus(LOG_PI)))
                        .draws((random, mu, sigma) ->
                                mu + sigma * StrictMath.tan(Math.PI * (BasicVariates.uniform(random) - 0.5))),
                distribution("double_exponential", finite("y"), finite("mu"), positive("sigma"))
                        .density(
                                term("y mu", (y, mu) -> y.minus(mu).abs())
                                        .times(term(
                                                "sigma",
                                                sigma -> sigma.inverse().negate())),
                                logScale(LOG_2))
                        .tails((y, mu, sigma) ->
                                byDistance(z(y, mu, sigma), d -> d.plus(LOG_2).negate()))
                        .draws((random, mu, sigma) ->
                                mu + (random.nextBoolean() ? sigma : -sigma) * BasicVariates.exponential(random)),
                distribution("logistic", finite("y"), finite("mu"), positive("sigma"))
                        .density(standardised(z -> z.minus(z.log1pExp().times(2))), logScale(0))
                        .tails((y, mu, sigma) -> Tails.symmetric(z(y, mu, sigma), Real::logInvLogit))
                        .draws((random, mu, sigma) -> mu + sigma * BasicVariates.logistic(random)),
                distribution("gumbel", number("y"), finite("mu"), positive("sigma"))
                        .density(standardised(z -> z.plus(z.negate().exp()).negate()), logScale(0))
                        .tails((y, mu, sigma) ->
                                Tails.ofLogHazard(z(y, mu, sigma).negate()).swapped())
                        .draws((random, mu, sigma) -> mu - sigma * PortableMath.log(BasicVariates.exponential(random))),
                distribution("skew_normal", number("y"), finite("mu"), positive("sigma"), finite("alpha"))
                        .density(
                                NORMAL_KERNEL,
                                term(
                                        "y mu sigma alpha",
                                        (y, mu, sigma, alpha) -> NormalIntegral.logPhi(
                                                z(y, mu, sigma).times(alpha))),
                                logScale(LOG_SQRT_2_PI - LOG_2))
                        .tails((y, mu, sigma, alpha) -> new Tails(
                                () -> OwensT.logSkewNormalCdf(z(y, mu, sigma), alpha),
                                () -> OwensT.logSkewNormalCdf(z(mu, y, sigma), alpha.negate())))
                        .draws((random, mu, sigma, alpha) -> {
                            double z = BasicVariates.normal(random);
                            return mu + sigma * (BasicVariates.normal(random) <= alpha * z ? z : -z);
                        }),
                distribution("exp_mod_normal", number("y"), finite("mu"), positive("sigma"), positive("lambda"))
                        .density(
                                term(
                                        "y mu sigma lambda",
                                        (y, mu, sigma, lambda) -> logDelayed(z(y, mu, sigma), lambda.times(sigma))),
                                term("lambda", Real::log))
                        .tails((y, mu, sigma, lambda) -> delayedTails(z(y, mu, sigma), lambda.times(sigma)))
                        .draws((random, mu, sigma, lambda) ->
                                mu + sigma * BasicVariates.normal(random) + BasicVariates.exponential(random) / lambda),
                distribution(
                                "skew_double_exponential",
                                number("y"),
                                finite("mu"),
                                positive("sigma"),
                                probability("tau"))
                        .density(
                                term(
                                        "y mu sigma tau",
                                        (y, mu, sigma, tau) ->
                                                checkLoss(z(y, mu, sigma), tau).times(-2)),
                                term("tau", tau -> tau.log().plus(tau.log1m())),
                                logScale(-LOG_2))
                        .tails((y, mu, sigma, tau) -> Tails.ofOuter(
                                y.lessThan(mu),
                                Real.choose(y.lessThan(mu), tau::log, tau::log1m)
                                        .minus(z(y, mu, sigma)
                                                .times(tau.minus(y.lessThan(mu)))
                                                .times(2))))
                        .draws((random, mu, sigma, tau) -> mu
                                + sigma
                                        / 2
                                        * BasicVariates.exponential(random)
                                        / (BasicVariates.uniform(random) < tau ? tau - 1 : tau)));
    }

    private static Real z(Real y, Real mu, Real sigma) {
        return y.minus(mu).over(sigma);
    }

    private static DensityTerm standardised(UnaryOperator<Real> kernel) {
        return term("y mu sigma", (y, mu, sigma) -> kernel.apply(z(y, mu, sigma)));
    }

    /** Returns the term for a division by sigma and by a constant. */
    private static DensityTerm logScale(double logConstant) {
        return term("sigma", sigma -> sigma.log().plus(logConstant).negate());
    }

    /** Returns symmetric tails from the outer one. Unlike abs, the distance used here has a slope at 0. */
    private static Tails byDistance(Real z, UnaryOperator<Real> logOuter) {
        Real isLeft = z.lessThan(0);
        return Tails.ofOuter(isLeft, logOuter.apply(Real.select(isLeft, z.negate(), z)));
    }

    private static Real studentLogPeak(Real nu) {
        return Gammas.logRising(nu.times(0.5), Real.of(0.5))
                .minus(nu.log().plus(LOG_PI).times(0.5));
    }

    /** The log odds of the incomplete beta function are infinite at 0, so next to it the tangent stands in. */
    private static Tails studentTails(Real z, Real nu) {
        return byDistance(
                z,
                d -> Real.choose(
                        d.lessThan(1e-7),
                        () -> Real.of(0.5)
                                .minus(d.times(studentLogPeak(nu).exp()))
                                .log(),
                        () -> IncompleteBeta.logI(
                                        nu.times(0.5),
                                        Real.of(0.5),
                                        nu.log().minus(d.log().times(2)))
                                .minus(LOG_2)));
    }

    /** Returns log {@code P(Z < z < Z + E)}, for Z standard normal and E exponential with the given rate. */
    private static Real logDelayed(Real z, Real rate) {
        return rate.times(rate.times(0.5).minus(z)).plus(NormalIntegral.logPhi(z.minus(rate)));
    }

    private static Tails delayedTails(Real z, Real rate) {
        Real isLeft = z.lessThan(0);
        Real delayed = logDelayed(z, rate);
        return Tails.ofOuter(
                isLeft,
                Real.choose(
                        isLeft,
                        () -> Logs.logDiffExp(NormalIntegral.logPhi(z), delayed),
                        () -> NormalIntegral.logPhi(z.negate()).logSumExp(delayed)));
    }

    /** The loss of quantile regression. */
    private static Real checkLoss(Real z, Real tau) {
        return z.times(tau.minus(0.5)).plus(z.abs().times(0.5));
    }
}
