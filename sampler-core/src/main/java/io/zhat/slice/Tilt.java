package io.zhat.slice;

/** Turns a reference q into the density q w, where the weight w depends only on the ratio of the target p to q. */
@FunctionalInterface
public interface Tilt {
    /** Returns log w for a finite log p / q. Where p is zero, so is w. */
    double logWeight(double logRatio);

    /** Returns the tilt that gives q^(1 - beta) p^beta. */
    static Tilt power(double beta) {
        return logRatio -> beta * logRatio;
    }
}
