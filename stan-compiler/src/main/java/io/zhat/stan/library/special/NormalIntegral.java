package io.zhat.stan.library.special;

import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;

/** The standard normal distribution function Φ and the error functions, as formulas that vectorise. */
public final class NormalIntegral {
    static final double SQRT_2 = Math.sqrt(2);

    private static final double PEAK = 1 / Math.sqrt(2 * Math.PI);

    /**
     * The Chebyshev interpolant of (1 + 2x) exp(x^2) erfc(x) in t = (x - 4) / (x + 4), for all x >= 0. The change of
     * variable is from Shepherd and Laframboise (1981).
     */
    private static final Polynomial SCALED_ERFC = new Polynomial(
            1.2329951186255526,
            -0.1396211168405625,
            0.015379652102610162,
            0.0680970542546862,
            -0.10103906603585294,
            0.09373283499865172,
            -0.06633036582050367,
            0.0371675155318432,
            -0.01619773397992426,
            0.005031970032548695,
            -0.0007577737141838885,
            -0.00019925700412184815,
            0.0001506231178516207,
            -2.439811794207995e-05,
            -1.1225140354449658e-05,
            5.707239573693257e-06,
            2.980596055322769e-07,
            -8.218020654813044e-07,
            7.111912428010423e-08,
            1.0683442926744586e-07,
            -1.6357383982124768e-08,
            -1.2544825403855518e-08,
            1.5712153638319064e-09,
            9.655408225482863e-10);

    /** The Chebyshev interpolant of erf(x) / x in x^2, for {@code |x| <= 1/2}. */
    private static final Polynomial SMALL_ERF = new Polynomial(
            1.1283791670955126,
            -0.37612638903183476,
            0.11283791670925353,
            -0.026866170632887928,
            0.00522397737302147,
            -0.0008548297753674966,
            0.00012053335124353741,
            -1.4845849259707869e-05,
            1.4725865480556744e-06);

    private static final Op PHI = Op.composite(
                    "Phi",
                    x -> {
                        Real tail = tail(x[0]);
                        return Real.select(x[0].lessThan(0), tail, tail.oneMinus());
                    },
                    (x, y) -> bell(x[0]).times(PEAK))
            .within(Range.UNIT);
    private static final Op LOG_PHI = Op.composite("log_Phi", x -> logPhiFormula(x[0]), (x, y) -> logPhiSlope(x[0]));
    private static final Op ERF = Op.composite(
            "erf",
            x -> Real.select(
                    x[0].abs().lessThan(0.5),
                    x[0].times(SMALL_ERF.at(x[0].square())),
                    erfc(x[0]).oneMinus()),
            (x, y) -> x[0].square().negate().exp().times(2 / Math.sqrt(Math.PI)));

    private NormalIntegral() {}

    public static Real phi(Real z) {
        return Real.apply(PHI, z);
    }

    public static Real logPhi(Real z) {
        return Real.apply(LOG_PHI, z);
    }

    /** Returns the log density of the standard normal distribution. */
    public static Real logDensity(Real z) {
        return z.square().times(-0.5).minus(Logs.LOG_SQRT_2_PI);
    }

    public static Real erf(Real x) {
        return Real.apply(ERF, x);
    }

    public static Real erfc(Real x) {
        return phi(x.times(-SQRT_2)).times(2);
    }

    /** Returns Φ(-h) exp(h^2 / 2) for h >= 0. */
    static double scaledTail(double h) {
        return SCALED_ERFC.at(1 - 8 / (h / SQRT_2 + 4)) / (2 * SQRT_2 * h + 2);
    }

    private static Real scaledTail(Real z) {
        if (z.isConstant()) {
            return Real.of(scaledTail(Math.abs(z.value())));
        }
        Real x = z.abs().over(SQRT_2);
        return SCALED_ERFC
                .at(Real.of(8).over(x.plus(4)).oneMinus())
                .over(x.times(4).plus(2));
    }

    private static Real bell(Real z) {
        return z.square().times(-0.5).exp();
    }

    private static Real tail(Real z) {
        return scaledTail(z).times(bell(z));
    }

    /** One logarithm serves both sides. On the left, z^2 / 2 swamps what the subtraction of 1 loses. */
    private static Real logPhiFormula(Real z) {
        Real left = z.lessThan(0);
        Real scaled = scaledTail(z);
        return Real.select(
                        left,
                        scaled.max(Real.of(Math.ulp(1.0))).minus(1),
                        scaled.times(bell(z)).negate())
                .log1p()
                .plus(Real.select(left, z.square().times(-0.5), Real.ZERO));
    }

    private static Real logPhiSlope(Real z) {
        Real left = z.lessThan(0);
        Real scaled = scaledTail(z);
        Real bell = bell(z);
        return Real.select(left, Real.ONE, bell)
                .times(PEAK)
                .over(Real.select(left, scaled, scaled.times(bell).oneMinus()));
    }
}
