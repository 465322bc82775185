package io.zhat.stan.library.scalar;

import static io.zhat.stan.library.scalar.Definitions.atLeast;
import static io.zhat.stan.library.scalar.Definitions.atMost;
import static io.zhat.stan.library.scalar.Definitions.between;

import io.zhat.stan.function.Builtin;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Bessel;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.Hypergeometric;
import io.zhat.stan.library.special.IncompleteBeta;
import io.zhat.stan.library.special.IncompleteGamma;
import io.zhat.stan.library.special.LambertW;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.special.ModifiedBessel;
import io.zhat.stan.library.special.NormalIntegral;
import io.zhat.stan.library.special.NormalQuantile;
import io.zhat.stan.library.special.OwensT;
import io.zhat.stan.library.special.Powers;
import io.zhat.stan.value.Value;
import java.util.List;

/** Stan's names for the special functions, with the checks of their arguments. */
final class SpecialFunctions {
    /** A product of this many factors that differ by 1 is already 0 or infinite. */
    private static final int MAX_FACTORS = 400;

    private SpecialFunctions() {}

    static void defineIn(Definitions define) {
        normalIntegrals(define);
        gammaFamily(define);
        incompleteFunctions(define);
        bessel(define);
        hypergeometric(define);
        define.unary("lambert_w0", x -> LambertW.principal(atLeast(LambertW.BRANCH_POINT, x)));
        define.unary("lambert_wm1", x -> LambertW.lower(between(LambertW.BRANCH_POINT, x, 0)));
    }

    private static void normalIntegrals(Definitions define) {
        define.unary("erf", NormalIntegral::erf);
        define.unary("erfc", NormalIntegral::erfc);
        define.unary("inv_erfc", x -> NormalQuantile.invErfc(between(0, x, 2)));
        define.unary("Phi", NormalIntegral::phi);
        define.unary(
                "Phi_approx",
                x -> x.times(x.square().times(0.07056).plus(1.5976)).invLogit());
        for (String name : List.of("inv_Phi", "std_normal_qf")) {
            define.unary(name, p -> NormalQuantile.invPhi(between(0, p, 1)));
        }
        define.unary("std_normal_log_qf", logP -> NormalQuantile.invLogPhi(atMost(0, logP)));
        define.binary("owens_t", OwensT::of);
    }

    private static void gammaFamily(Definitions define) {
        define.unary("tgamma", Gammas::tgamma);
        define.unary("lgamma", Gammas::lgamma);
        define.unary("digamma", Gammas::digamma);
        define.unary("trigamma", Gammas::trigamma);
        define.binary("real", "lmgamma", "int", "real", (n, x) -> Gammas.lmgamma(n.intValue(), x));
        define.binary("lbeta", (a, b) -> Gammas.lbeta(atLeast(0, a), atLeast(0, b)));
        define.binary(
                "beta", (a, b) -> Gammas.lbeta(atLeast(0, a), atLeast(0, b)).exp());
        for (String name : List.of("lchoose", "binomial_coefficient_log")) {
            define.binary(name, (n, k) -> {
                Checks.require(
                        n.atLeast(-1).and(k.atLeast(-1)).and(k.atMost(n.plus(1))),
                        () -> "the arguments are " + n + " and " + k
                                + ", but the second must be between -1 and the first plus 1");
                return Gammas.lchoose(n, k);
            });
        }
        define.binary("log_rising_factorial", (x, n) -> Gammas.logRising(positive(x), n));
        define.binary("log_falling_factorial", (x, n) -> logFalling(positive(x), n));
        for (String type : List.of("int", "real")) {
            define.binary(type, "rising_factorial", type, "int", (x, n) -> factors(x, n, 1));
            define.binary(type, "falling_factorial", type, "int", (x, n) -> factors(x, n, -1));
        }
        define.binary(
                "falling_factorial",
                (x, n) -> Real.choose(
                        positive(x).minus(n).greaterThan(-1),
                        () -> logFalling(x, n).exp(),
                        () -> Gammas.tgamma(x.plus(1))
                                .over(Gammas.tgamma(x.minus(n).plus(1)))));
    }

    private static void incompleteFunctions(Definitions define) {
        define.binary(
                "gamma_p",
                (a, x) -> IncompleteGamma.logP(positive(a), atLeast(0, x)).exp());
        define.binary(
                "gamma_q",
                (a, x) -> IncompleteGamma.logQ(positive(a), atLeast(0, x)).exp());
        define.scalar(
                "real inc_beta(real, real, real)",
                (a, b, x) -> IncompleteBeta.logI(positive(a), positive(b), Logs.logit(between(0, x, 1)))
                        .exp());
        define.scalar(
                "real inv_inc_beta(real, real, real)",
                (a, b, p) -> IncompleteBeta.inverse(positive(a), positive(b), between(0, p, 1)));
    }

    private static void bessel(Definitions define) {
        define.binary("real", "bessel_first_kind", "int", "real", Bessel::first);
        define.binary("real", "bessel_second_kind", "int", "real", (n, x) -> Bessel.second(n, positive(x)));
        define.binary("real", "modified_bessel_first_kind", "int", "real", ModifiedBessel::first);
        define.binary(
                "real", "modified_bessel_second_kind", "int", "real", (n, x) -> ModifiedBessel.second(n, positive(x)));
        define.binary(
                "log_modified_bessel_first_kind",
                (v, x) -> ModifiedBessel.logScaledFirst(atLeast(-1, v), atLeast(0, x))
                        .plus(x));
    }

    private static void hypergeometric(Definitions define) {
        define.scalar(
                "real hypergeometric_1F0(real, real)",
                (a, z) -> Powers.pow(between(-1, z, 1).oneMinus(), a.negate()));
        define.table()
                .define(
                        "real hypergeometric_2F1(real, real, real, real)",
                        call -> Value.of(Hypergeometric.of(
                                new Real[] {call.real(0), call.real(1)}, new Real[] {call.real(2)}, call.real(3))));
        Builtin general = call -> Value.of(
                Hypergeometric.of(call.value(0).toReals(), call.value(1).toReals(), call.real(2)));
        define.table().define("real hypergeometric_pFq(reals, reals, real)", general);
        define.table().define("real hypergeometric_3F2(reals, reals, real)", call -> {
            int p = call.value(0).size();
            int q = call.value(1).size();
            Checks.require(
                    p == 3 && q == 2,
                    () -> "the arguments have the sizes " + p + " and " + q + ", but must have 3 and 2");
            return general.apply(call);
        });
    }

    private static Real positive(Real x) {
        Checks.positive("the argument", x);
        return x;
    }

    private static Real logFalling(Real x, Real n) {
        return Gammas.logRising(x.minus(n).plus(1), n);
    }

    /** Returns x (x + step) (x + 2 step) ... with n factors. */
    private static Real factors(Real x, Real n, int step) {
        Checks.nonNegative("the number of factors", n);
        int count = n.intValue();
        Real product = Real.ONE;
        for (int i = 0; i < Math.min(count, MAX_FACTORS); i++) {
            product = product.times(x.plus(step * i));
        }
        return product;
    }
}
