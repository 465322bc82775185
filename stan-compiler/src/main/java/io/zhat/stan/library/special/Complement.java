package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;

/** Goes from one tail of a distribution to the other. */
final class Complement {
    private Complement() {}

    /** Given log p and its derivative, returns one of them, or the same for log(1 - p) if {@code complement}. */
    static double pick(double log, double slope, boolean complement, boolean derivative) {
        if (!complement) {
            return derivative ? slope : log;
        }
        double other = Logs.log1mExp(Math.min(log, 0));
        return derivative ? -slope * PortableMath.exp(log - other) : other;
    }
}
