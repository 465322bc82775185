package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;

/**
 * Owen's T(h, a), the integral of exp(-h^2 (1 + x^2) / 2) / (2π (1 + x^2)) from 0 to a, and the skew normal
 * distribution function Φ(z) - 2 T(z, a), which is computed without that subtraction where it would cancel.
 */
public final class OwensT {
    /** The integrand falls below rounding when h x has grown by this much. */
    private static final double REACH = 9;

    private static final Op T = Op.of(
            "owens_t",
            (h, a, c) -> Math.copySign(scaled(Math.abs(h), Math.abs(a)) * PortableMath.exp(-h * h / 2), a),
            (x, y) -> NormalIntegral.logDensity(x[0])
                    .exp()
                    .times(NormalIntegral.erf(x[0].times(x[1]).over(NormalIntegral.SQRT_2)))
                    .times(-0.5),
            (x, y) -> logIntegrand(x[0], x[1]).exp());
    private static final Op LOG_SKEW_NORMAL_CDF = Op.of(
            "log_skew_normal_cdf",
            (z, a, c) -> z > 0 ? Logs.log1mExp(logLeftTail(z, -a)) : logLeftTail(Math.abs(z), a),
            (x, y) -> NormalIntegral.logDensity(x[0])
                    .plus(NormalIntegral.logPhi(x[0].times(x[1])))
                    .minus(y)
                    .exp()
                    .times(2),
            (x, y) -> logIntegrand(x[0], x[1]).minus(y).exp().times(-2));

    private OwensT() {}

    public static Real of(Real h, Real a) {
        return Real.apply(T, h, a);
    }

    public static Real logSkewNormalCdf(Real z, Real shape) {
        return Real.apply(LOG_SKEW_NORMAL_CDF, z, shape);
    }

    private static Real logIntegrand(Real h, Real x) {
        return h.square()
                .times(x.square().plus(1))
                .times(-0.5)
                .minus(x.square().log1p())
                .minus(2 * Logs.LOG_SQRT_2_PI);
    }

    /** Returns T(h, a) exp(h^2 / 2) for h, a >= 0. Owen (1956) gives the reflection that brings a below 1. */
    private static double scaled(double h, double a) {
        if (!(a > 1)) {
            return integral(h, 0, Math.min(a, REACH / h));
        }
        double far = h == 0 ? 0 : a * h;
        double nearTail = NormalIntegral.scaledTail(h);
        double farTail = NormalIntegral.scaledTail(far);
        if (far > REACH) {
            return nearTail / 2;
        }
        double rest = PortableMath.exp(h * h / 2) * (farTail / 2 - scaled(far, 1 / a)) - farTail * nearTail;
        return nearTail / 2 + PortableMath.exp(-far * far / 2) * rest;
    }

    /** Returns the log of the skew normal distribution function at -h. */
    private static double logLeftTail(double h, double a) {
        if (h == Double.POSITIVE_INFINITY) {
            return Double.NEGATIVE_INFINITY;
        }
        if (a * h > 1.5) {
            double reach = REACH / h;
            double width = reach * reach / (Math.sqrt(a * a + reach * reach) + a);
            return PortableMath.log(2 * integral(h, a, width)) - h * h * (1 + a * a) / 2;
        }
        return PortableMath.log(NormalIntegral.scaledTail(h) - 2 * Math.copySign(scaled(h, Math.abs(a)), a))
                - h * h / 2;
    }

    /** Integrates over {@code width} from {@code start}, with the exponential factor scaled to 1 at the start. */
    private static double integral(double h, double start, double width) {
        double sum = 0;
        for (int i = 0; i < GaussLegendre.POINTS && width != 0; i++) {
            double offset = width * GaussLegendre.node(i);
            double x = start + offset;
            sum += GaussLegendre.weight(i) * PortableMath.exp(-h * h * offset * (start + x) / 2) / (1 + x * x);
        }
        return sum * width / (2 * Math.PI);
    }
}
