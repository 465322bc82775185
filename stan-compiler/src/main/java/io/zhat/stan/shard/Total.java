package io.zhat.stan.shard;

/** A way to reduce a number of each row to one of the whole data. */
public enum Total {
    SUM(0),
    MIN(Double.POSITIVE_INFINITY),
    MAX(Double.NEGATIVE_INFINITY);

    final double ofNone;

    Total(double ofNone) {
        this.ofNone = ofNone;
    }

    public double merge(double a, double b) {
        return switch (this) {
            case SUM -> a + b;
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
        };
    }
}
