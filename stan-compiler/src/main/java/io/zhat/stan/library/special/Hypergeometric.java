package io.zhat.stan.library.special;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;
import java.util.stream.Stream;

/** The generalised hypergeometric function, by its power series. */
public final class Hypergeometric {
    private static final int MAX_TERMS = 200_000;

    /** A sum this much smaller than its largest term has lost half of its digits. */
    private static final double MAX_CANCELLATION = 1e8;

    private Hypergeometric() {}

    public static Real of(Real[] upper, Real[] lower, Real z) {
        Real[] arguments =
                Stream.of(upper, lower, new Real[] {z}).flatMap(Arrays::stream).toArray(Real[]::new);
        int p = upper.length;
        int last = arguments.length - 1;
        return Looping.apply(x -> transformed(Arrays.copyOf(x, p), Arrays.copyOfRange(x, p, last), x[last]), arguments);
    }

    /** Gets rid of an alternating series where a classical identity can (DLMF 13.2.39, 15.8.1 and 15.4.20). */
    private static Real transformed(Real[] a, Real[] b, Real z) {
        if (b.length != 1 || a.length == 0 || a.length > 2 || Arrays.stream(a).anyMatch(Hypergeometric::endsSeries)) {
            return series(a, b, z);
        }
        if (z.value() < 0 && a.length == 1) {
            return z.exp().times(series(new Real[] {b[0].minus(a[0])}, b, z.negate()));
        }
        if (z.value() < 0) {
            Real moved = series(new Real[] {b[0].minus(a[0]), a[1]}, b, z.over(z.minus(1)));
            return moved.times(z.log1m().times(a[1]).negate().exp());
        }
        if (z.is(1) && a.length == 2 && b[0].value() > a[0].value() + a[1].value()) {
            Real excess = b[0].minus(a[0]).minus(a[1]);
            if (b[0].value() > Math.max(0, Math.max(a[0].value(), a[1].value()))) {
                // As ratios in logs, since each gamma function overflows above 171.
                return Gammas.logRising(b[0].minus(a[0]), a[0])
                        .minus(Gammas.logRising(excess, a[0]))
                        .exp();
            }
            return Gammas.tgamma(b[0])
                    .over(Gammas.tgamma(b[0].minus(a[0])))
                    .times(Gammas.tgamma(excess).over(Gammas.tgamma(b[0].minus(a[1]))));
        }
        return series(a, b, z);
    }

    private static boolean endsSeries(Real a) {
        return a.value() <= 0 && a.value() == Math.rint(a.value());
    }

    private static Real series(Real[] upper, Real[] lower, Real z) {
        Real sum = Real.ONE;
        Real term = Real.ONE;
        // The size that the term would have if no factor were 0: its derivatives go on after a polynomial has ended.
        double size = 1;
        double largest = 1;
        boolean converges =
                upper.length <= lower.length || (upper.length == lower.length + 1 && Math.abs(z.value()) <= 1);
        for (int k = 0; k < MAX_TERMS && Double.isFinite(size); k++) {
            Real ratio = z.over(k + 1);
            for (Real a : upper) {
                if (a.value() == -k && (a.isConstant() || !converges)) {
                    return checked(sum, largest, z);
                }
                ratio = ratio.times(a.plus(k));
            }
            for (Real b : lower) {
                ratio = ratio.over(b.plus(k));
            }
            term = term.times(ratio);
            sum = sum.plus(term);
            size *= ratio.value() == 0 && z.value() != 0 ? 1 : Math.abs(ratio.value());
            largest = Math.max(largest, Math.abs(term.value()));
            if (converges && size <= 1e-17 * Math.abs(sum.value()) && Math.abs(ratio.value()) < 1) {
                return checked(sum, largest, z);
            }
        }
        throw new Rejection("the hypergeometric series does not converge at z = " + z);
    }

    private static Real checked(Real sum, double largest, Real z) {
        Checks.require(
                largest <= MAX_CANCELLATION * Math.max(1, Math.abs(sum.value())),
                () -> "the hypergeometric series loses its digits at z = " + z);
        return sum;
    }
}
