package io.zhat.stan.library.univariate;

import static io.zhat.stan.library.special.Gammas.lgammaOfPositive;
import static io.zhat.stan.library.univariate.Argument.finite;
import static io.zhat.stan.library.univariate.Argument.nonNegative;
import static io.zhat.stan.library.univariate.Argument.number;
import static io.zhat.stan.library.univariate.Argument.positive;
import static io.zhat.stan.library.univariate.Definition.distribution;
import static io.zhat.stan.library.univariate.DensityTerm.term;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.univariate.VariateBounds.Outside;
import java.util.List;
import java.util.stream.Stream;

/** Continuous distributions with a lower bound only. */
final class PositiveDistributions {
    private static final VariateBounds ABOVE_ZERO =
            VariateBounds.from(VariateBounds.constant(0), Outside.ZERO_FROM_LOWER);
    private static final Real HALF = Real.of(0.5);

    private static final DensityTerm.Factor LOG_Y = term("y", Real::log);
    private static final DensityTerm.Factor MINUS_Y = term("y", Real::negate);
    private static final DensityTerm.Factor MINUS_INVERSE_Y =
            term("y", y -> y.inverse().negate());
    private static final DensityTerm.Factor LOG_ALPHA = term("alpha", Real::log);
    private static final DensityTerm GAMMA_NORMALISER = term("alpha beta", PositiveDistributions::gammaNormaliser);
    private static final DensityTerm CHI_SQUARE_NORMALISER = term("nu", nu -> gammaNormaliser(nu.times(0.5), HALF));
    private static final DensityTerm INVERSE_CHI_SQUARE_POWER =
            term("nu", nu -> nu.times(-0.5).minus(1)).times(LOG_Y);

    private PositiveDistributions() {}

    static List<Definition> definitions() {
        return Stream.of(gammaFamily(), lifetimes(), powerLaws())
                .flatMap(List::stream)
                .toList();
    }

    private static List<Definition> gammaFamily() {
        return List.of(
                distribution("exponential", nonNegative("y"), positive("beta"))
                        .on(VariateBounds.HALF_LINE)
                        .density(term("beta").times(MINUS_Y), term("beta", Real::log))
                        .tails((y, beta) -> Tails.ofUpper(beta.times(y).negate()))
                        .draws((random, beta) -> BasicVariates.exponential(random) / beta),
                distribution("gamma", positive("y"), positive("alpha"), positive("beta"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("alpha", alpha -> alpha.minus(1)).times(LOG_Y),
                                term("beta").times(MINUS_Y),
                                GAMMA_NORMALISER)
                        .tails((y, alpha, beta) -> Tails.gamma(alpha, beta.times(y)))
                        .draws((random, alpha, beta) -> BasicVariates.gamma(random, alpha) / beta),
                distribution("inv_gamma", number("y"), positive("alpha"), positive("beta"))
                        .on(ABOVE_ZERO)
                        .density(
                                term("alpha", alpha -> alpha.plus(1).negate()).times(LOG_Y),
                                term("beta").times(MINUS_INVERSE_Y),
                                GAMMA_NORMALISER)
                        .tails((y, alpha, beta) ->
                                Tails.gamma(alpha, beta.over(y)).swapped())
                        .draws((random, alpha, beta) -> beta / BasicVariates.gamma(random, alpha)),
                distribution("chi_square", nonNegative("y"), positive("nu"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("nu", nu -> nu.times(0.5).minus(1)).weighting(LOG_Y),
                                term("y", y -> y.times(-0.5)),
                                CHI_SQUARE_NORMALISER)
                        .tails((y, nu) -> Tails.gamma(nu.times(0.5), y.times(0.5)))
                        .draws(BasicVariates::chiSquare),
                distribution("inv_chi_square", number("y"), positive("nu"))
                        .on(ABOVE_ZERO)
                        .density(
                                INVERSE_CHI_SQUARE_POWER,
                                term("y", y -> HALF.over(y).negate()),
                                CHI_SQUARE_NORMALISER)
                        .tails((y, nu) ->
                                Tails.gamma(nu.times(0.5), HALF.over(y)).swapped())
                        .draws((random, nu) -> 1 / BasicVariates.chiSquare(random, nu)),
                distribution("scaled_inv_chi_square", number("y"), positive("nu"), positive("s"))
                        .on(ABOVE_ZERO)
                        .density(
                                INVERSE_CHI_SQUARE_POWER,
                                term("nu s", PositiveDistributions::halfSumOfSquares)
                                        .times(MINUS_INVERSE_Y),
                                term("nu s", (nu, s) -> gammaNormaliser(nu.times(0.5), halfSumOfSquares(nu, s))))
                        .tails((y, nu, s) -> Tails.gamma(
                                        nu.times(0.5), halfSumOfSquares(nu, s).over(y))
                                .swapped())
                        .draws((random, nu, s) -> nu * s * s / BasicVariates.chiSquare(random, nu)));
    }

    private static List<Definition> lifetimes() {
        return List.of(
                distribution("lognormal", nonNegative("y"), finite("mu"), positive("sigma"))
                        .on(ABOVE_ZERO)
                        .density(
                                term("y mu", (y, mu) -> y.log().minus(mu).square())
                                        .times(UnboundedDistributions.HALF_PRECISION),
                                term("y", y -> y.log().negate()),
                                UnboundedDistributions.NORMAL_SCALE)
                        .tails((y, mu, sigma) -> Tails.normal(y.log().minus(mu).over(sigma)))
                        .draws((random, mu, sigma) -> PortableMath.exp(mu + sigma * BasicVariates.normal(random))),
                distribution("weibull", finite("y"), positive("alpha"), positive("sigma"))
                        .on(VariateBounds.from(VariateBounds.constant(0), Outside.ZERO))
                        .density(
                                term("alpha", alpha -> alpha.minus(1)).weighting(LOG_Y),
                                term(
                                        "alpha sigma",
                                        (alpha, sigma) ->
                                                alpha.times(sigma.log()).negate()),
                                term(
                                        "y alpha sigma",
                                        (y, alpha, sigma) ->
                                                logPower(y, sigma, alpha).exp().negate()),
                                LOG_ALPHA)
                        .tails((y, alpha, sigma) -> Tails.ofLogHazard(logPower(y, sigma, alpha)))
                        .draws((random, alpha, sigma) ->
                                sigma * PortableMath.pow(BasicVariates.exponential(random), 1 / alpha)),
                distribution("frechet", positive("y"), positive("alpha"), positive("sigma"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("y alpha sigma", (y, alpha, sigma) -> {
                                    Real power = logPower(sigma, y, alpha);
                                    return power.minus(power.exp()).minus(y.log());
                                }),
                                LOG_ALPHA)
                        .tails((y, alpha, sigma) ->
                                Tails.ofLogHazard(logPower(sigma, y, alpha)).swapped())
                        .draws((random, alpha, sigma) ->
                                sigma * PortableMath.pow(BasicVariates.exponential(random), -1 / alpha)),
                distribution("rayleigh", positive("y"), positive("sigma"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("y", Real::square).times(UnboundedDistributions.HALF_PRECISION),
                                LOG_Y,
                                term("sigma", sigma -> sigma.log().times(-2)))
                        .tails((y, sigma) ->
                                Tails.ofUpper(y.over(sigma).square().times(-0.5)))
                        .draws((random, sigma) -> sigma * Math.sqrt(2 * BasicVariates.exponential(random))),
                distribution("loglogistic", positive("y"), positive("alpha"), positive("beta"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("y alpha beta", (y, alpha, beta) -> {
                                    Real power = logPower(y, alpha, beta);
                                    return power.minus(power.log1pExp().times(2))
                                            .minus(y.log());
                                }),
                                term("beta", Real::log))
                        .tails((y, alpha, beta) -> Tails.symmetric(logPower(y, alpha, beta), Real::logInvLogit))
                        .draws((random, alpha, beta) ->
                                alpha * PortableMath.exp(BasicVariates.logistic(random) / beta)));
    }

    private static List<Definition> powerLaws() {
        return List.of(
                distribution("pareto", number("y"), positive("y_min"), positive("alpha"))
                        .on(VariateBounds.from(row -> row[1], Outside.ZERO))
                        .density(
                                term("alpha", alpha -> alpha.plus(1).negate()).times(LOG_Y),
                                term("alpha").times(term("y_min", Real::log)),
                                LOG_ALPHA)
                        .tails((y, least, alpha) -> paretoTails(y, least, least, alpha))
                        .draws((random, least, alpha) ->
                                least * PortableMath.exp(BasicVariates.exponential(random) / alpha)),
                distribution("pareto_type_2", number("y"), finite("mu"), positive("lambda"), positive("alpha"))
                        .on(VariateBounds.from(row -> row[1], Outside.REJECTED))
                        .density(
                                term("alpha", alpha -> alpha.plus(1).negate())
                                        .times(term(
                                                "y mu lambda",
                                                (y, mu, lambda) ->
                                                        y.minus(mu).over(lambda).log1p())),
                                term("lambda", lambda -> lambda.log().negate()),
                                LOG_ALPHA)
                        .tails(PositiveDistributions::paretoTails)
                        .draws((random, mu, lambda, alpha) ->
                                mu + lambda * StrictMath.expm1(BasicVariates.exponential(random) / alpha)));
    }

    private static Real gammaNormaliser(Real shape, Real rate) {
        return shape.times(rate.log()).minus(lgammaOfPositive(shape));
    }

    private static Real halfSumOfSquares(Real nu, Real s) {
        return nu.times(s.square()).times(0.5);
    }

    /** Returns the logarithm of (a / b)^exponent. Apart, the logarithm of data folds and that of an exp cancels. */
    private static Real logPower(Real a, Real b, Real exponent) {
        return a.log().minus(b.log()).times(exponent);
    }

    private static Tails paretoTails(Real y, Real start, Real scale, Real shape) {
        return Tails.ofUpper(y.minus(start).over(scale).log1p().times(shape).negate());
    }
}
