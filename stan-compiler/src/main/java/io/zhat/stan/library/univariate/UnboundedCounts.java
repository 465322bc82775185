package io.zhat.stan.library.univariate;

import static io.zhat.stan.library.special.Gammas.lbeta;
import static io.zhat.stan.library.special.Gammas.lgamma;
import static io.zhat.stan.library.special.Gammas.logRisingOfPositive;
import static io.zhat.stan.library.univariate.Argument.count;
import static io.zhat.stan.library.univariate.Argument.finite;
import static io.zhat.stan.library.univariate.Argument.integer;
import static io.zhat.stan.library.univariate.Argument.nonNegative;
import static io.zhat.stan.library.univariate.Argument.number;
import static io.zhat.stan.library.univariate.Argument.positive;
import static io.zhat.stan.library.univariate.Definition.distribution;
import static io.zhat.stan.library.univariate.DensityTerm.term;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.Hypergeometric;
import io.zhat.stan.library.special.Looping;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** Discrete distributions with no upper bound. */
final class UnboundedCounts {
    private static final DensityTerm OVER_FACTORIAL =
            term("n", n -> lgamma(n.plus(1)).negate());

    /** This falls to 0 as phi grows, so the negative binomial goes smoothly into the Poisson distribution. */
    private static final DensityTerm DISPERSION =
            term("n phi", (n, phi) -> logRisingOfPositive(phi, n).minus(n.times(phi.log())));

    private static final DensityTerm.Factor MINUS_N_AND_PHI =
            term("n phi", (n, phi) -> n.plus(phi).negate());

    private UnboundedCounts() {}

    static List<Definition> definitions() {
        return List.of(
                distribution("poisson", count("n"), nonNegative("lambda"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("n").weighting(term("lambda", Real::log)),
                                term("lambda", Real::negate),
                                OVER_FACTORIAL)
                        .tails((n, lambda) -> Tails.gamma(n.plus(1), lambda).swapped())
                        .draws(BasicVariates::poisson),
                distribution("poisson_log", count("n"), number("alpha"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("n").weighting(term("alpha")),
                                term("alpha", alpha -> alpha.exp().negate()),
                                OVER_FACTORIAL)
                        .draws((random, alpha) -> BasicVariates.poisson(random, PortableMath.exp(alpha))),
                distribution("neg_binomial", count("n"), positive("alpha"), positive("beta"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("alpha n", Gammas::logRisingOfPositive),
                                term("alpha")
                                        .times(term(
                                                "beta",
                                                beta -> beta.inverse().log1p().negate())),
                                term("n")
                                        .times(term("beta", beta -> beta.log1p().negate())),
                                OVER_FACTORIAL)
                        .tails((n, alpha, beta) -> Tails.beta(alpha, n.plus(1), beta.log()))
                        .draws((random, alpha, beta) -> negativeBinomial(random, alpha, 1 / beta)),
                distribution("neg_binomial_2", count("n"), positive("mu"), positive("phi"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("n").weighting(term("mu", Real::log)),
                                MINUS_N_AND_PHI.times(
                                        term("mu phi", (mu, phi) -> mu.over(phi).log1p())),
                                DISPERSION,
                                OVER_FACTORIAL)
                        .tails((n, mu, phi) ->
                                Tails.beta(phi, n.plus(1), phi.log().minus(mu.log())))
                        .draws((random, mu, phi) -> negativeBinomial(random, phi, mu / phi)),
                distribution("neg_binomial_2_log", count("n"), finite("eta"), positive("phi"))
                        .on(VariateBounds.HALF_LINE)
                        .density(
                                term("n").times(term("eta")),
                                MINUS_N_AND_PHI.times(term(
                                        "eta phi",
                                        (eta, phi) -> eta.minus(phi.log()).log1pExp())),
                                DISPERSION,
                                OVER_FACTORIAL)
                        .draws((random, eta, phi) -> negativeBinomial(random, phi, PortableMath.exp(eta) / phi)),
                distribution("beta_neg_binomial", count("n"), positive("r"), positive("alpha"), positive("beta"))
                        .on(VariateBounds.HALF_LINE)
                        .density(term("n r alpha beta", UnboundedCounts::betaNegativeBinomial))
                        .tails((n, r, alpha, beta) -> new Tails(
                                () -> Looping.apply(
                                        x -> betaNegativeBinomialTails(x)
                                                .lower()
                                                .get(),
                                        n,
                                        r,
                                        alpha,
                                        beta),
                                () -> Looping.apply(
                                        x -> betaNegativeBinomialTails(x)
                                                .upper()
                                                .get(),
                                        n,
                                        r,
                                        alpha,
                                        beta)))
                        .draws((random, r, alpha, beta) -> negativeBinomial(
                                random, r, BasicVariates.gamma(random, beta) / BasicVariates.gamma(random, alpha))),
                distribution("yule_simon", integer("n"), positive("alpha"))
                        .on(VariateBounds.from(VariateBounds.constant(1), VariateBounds.Outside.REJECTED))
                        .density(term("n alpha", (n, alpha) -> alpha.log().plus(lbeta(n, alpha.plus(1)))))
                        .tails((n, alpha) -> Tails.ofUpper(n.log().plus(lbeta(n, alpha.plus(1)))))
                        .draws((random, alpha) -> 1
                                + negativeBinomial(
                                        random, 1, StrictMath.expm1(BasicVariates.exponential(random) / alpha))));
    }

    private static int negativeBinomial(UniformRandomProvider random, double shape, double scale) {
        return BasicVariates.poisson(random, BasicVariates.gamma(random, shape) * scale);
    }

    private static Real betaNegativeBinomial(Real n, Real r, Real alpha, Real beta) {
        return logRisingOfPositive(r, n)
                .plus(logRisingOfPositive(beta, n))
                .plus(logRisingOfPositive(alpha, r))
                .minus(logRisingOfPositive(alpha.plus(beta), r.plus(n)))
                .minus(lgamma(n.plus(1)));
    }

    /** The upper tail is a series 3F2 at 1, which a relation of Thomae's (DLMF 16.4.11) makes converge quickly. */
    private static Tails betaNegativeBinomialTails(Real[] row) {
        Real n = row[0];
        Real r = row[1];
        Real alpha = row[2];
        Real beta = row[3];
        return Tails.cheaperFirst(
                () -> Tails.logSum(0, n.intValue(), k -> betaNegativeBinomial(Real.of(k), r, alpha, beta)),
                () -> Hypergeometric.of(
                                new Real[] {Real.ONE, r.oneMinus(), beta.oneMinus()},
                                new Real[] {n.plus(2), alpha.plus(1)},
                                Real.ONE)
                        .times(Real.sum(row).over(alpha))
                        .log()
                        .plus(betaNegativeBinomial(n.plus(1), r, alpha, beta)),
                1e-4);
    }
}
