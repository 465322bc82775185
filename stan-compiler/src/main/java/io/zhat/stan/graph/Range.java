package io.zhat.stan.graph;

/** What is known of a number at compile time. It spares most argument checks at run time. */
public enum Range {
    ANY,
    NON_NEGATIVE,
    /** Between 0 and 1, both included. */
    UNIT;

    static Range of(double value) {
        return value >= 0 ? (value <= 1 ? UNIT : NON_NEGATIVE) : ANY;
    }

    public boolean isWithin(Range other) {
        return compareTo(other) >= 0;
    }

    Range union(Range other) {
        return isWithin(other) ? other : this;
    }
}
