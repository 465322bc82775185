package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;

/** The Bessel functions J and Y of whole order. */
public final class Bessel {
    private static final double EULER = 0.5772156649015329;

    /** From here on Hankel's expansion is exact to rounding for the orders 0 and 1. */
    private static final double LARGE = 25;

    private static final double RESCALE = 1e-100;

    private static final Op J = Op.of(
            "bessel_first_kind",
            (n, x, c) -> first((int) n, x),
            Op.FLAT,
            (x, y) ->
                    first(x[0].minus(1), x[1]).minus(first(x[0].plus(1), x[1])).times(0.5));
    private static final Op Y = Op.of(
            "bessel_second_kind",
            (n, x, c) -> second((int) n, x),
            Op.FLAT,
            (x, y) -> second(x[0].minus(1), x[1])
                    .minus(second(x[0].plus(1), x[1]))
                    .times(0.5));

    /** What one run of Miller's recurrence is asked for. */
    private enum Wanted {
        J,
        Y0,
        Y1
    }

    private Bessel() {}

    public static Real first(Real order, Real x) {
        return Real.apply(J, order, x);
    }

    public static Real second(Real order, Real x) {
        return Real.apply(Y, order, x);
    }

    private static double first(int order, double argument) {
        int n = Math.abs(order);
        double x = Math.abs(argument);
        double sign = n % 2 == 1 && (order < 0) != (argument < 0) ? -1 : 1;
        if (x > LARGE && x > n) {
            return sign * upwards(n, x, hankel(0, x, 0), hankel(1, x, 0));
        }
        double logLeadingTerm = n == 0 ? 0 : n * PortableMath.log(x / 2) - Gammas.lgamma(n + 1.0);
        return sign
                * (x > 1e-8 && logLeadingTerm > -750
                        ? miller(n, x, Wanted.J)
                        : PortableMath.exp(logLeadingTerm + 0 * x));
    }

    private static double second(int order, double x) {
        int n = Math.abs(order);
        double sign = n % 2 == 1 && order < 0 ? -1 : 1;
        if (x > LARGE) {
            return sign * upwards(n, x, hankel(0, x, 1), hankel(1, x, 1));
        }
        if (x > 1e-9) {
            return sign * upwards(n, x, miller(0, x, Wanted.Y0), miller(1, x, Wanted.Y1));
        }
        return x >= 0
                ? sign * upwards(n, x, 2 / Math.PI * (PortableMath.log(x / 2) + EULER), -2 / (Math.PI * x))
                : Double.NaN;
    }

    private static double upwards(int n, double x, double ofOrder0, double ofOrder1) {
        double previous = ofOrder0;
        double current = ofOrder1;
        for (int k = 1; k < n && Double.isFinite(current); k++) {
            double next = 2.0 * k / x * current - previous;
            previous = current;
            current = next;
        }
        return n == 0 ? previous : current;
    }

    /** Runs the recurrence of J downwards, and with it Neumann's series for Y (DLMF 10.23.16 and 10.23.17). */
    private static double miller(int n, double x, Wanted wanted) {
        double top = Math.max(n, x);
        double above = 0;
        double current = 1;
        double norm = 0;
        double ofOrderN = 0;
        double neumann = 0;
        for (long k = (long) (top + 20 + Math.sqrt(60 * top)); k > 0; k--) {
            double half = Math.floor(k / 2.0);
            double signed = k % 4 < 2 ? current : -current;
            if (k % 2 == 0) {
                norm += 2 * current;
                neumann += wanted == Wanted.Y0 ? 2 * signed / half : 0;
            } else if (k > 1 && wanted == Wanted.Y1) {
                neumann += k * signed / (half * (half + 1));
            }
            double below = 2.0 * k / x * current - above;
            double scale = Math.abs(below) * RESCALE > 1 ? RESCALE : 1;
            above = current * scale;
            current = below * scale;
            norm *= scale;
            neumann *= scale;
            ofOrderN = k - 1 == n ? current : ofOrderN * scale;
        }
        double log = PortableMath.log(x / 2) + EULER;
        double unscaled = switch (wanted) {
            case J -> ofOrderN;
            case Y0 -> 2 / Math.PI * (log * ofOrderN - neumann);
            case Y1 -> 2 / Math.PI * ((log - 1) * ofOrderN - current / x - neumann);
        };
        return unscaled / (norm + current);
    }

    /** Returns J by DLMF 10.17.3, or Y if the phase is one quarter turn behind. */
    private static double hankel(int n, double x, int quarterTurns) {
        double phase = Math.PI / 2 * (n + 0.5 + quarterTurns);
        double cos = PortableMath.cos(x) * PortableMath.cos(phase) + PortableMath.sin(x) * PortableMath.sin(phase);
        double sin = PortableMath.sin(x) * PortableMath.cos(phase) - PortableMath.cos(x) * PortableMath.sin(phase);
        double sum = cos;
        double term = 1;
        for (int k = 1; Math.abs(term) > 1e-17; k++) {
            term *= (4.0 * n * n - (2.0 * k - 1) * (2 * k - 1)) / (8.0 * k * x);
            double turned = -sin;
            sin = cos;
            cos = turned;
            sum += term * cos;
        }
        return Math.sqrt(2 / (Math.PI * x)) * sum;
    }
}
