package io.zhat.stan.library.univariate;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.value.Value;

/** The variate or a parameter of a distribution, with the values that it may have. */
record Argument(String name, Domain domain) {
    enum Domain {
        NUMBER,
        FINITE,
        /** Finite too. */
        POSITIVE,
        NON_NEGATIVE,
        PROBABILITY,
        INTEGER,
        COUNT
    }

    static Argument number(String name) {
        return new Argument(name, Domain.NUMBER);
    }

    static Argument finite(String name) {
        return new Argument(name, Domain.FINITE);
    }

    static Argument positive(String name) {
        return new Argument(name, Domain.POSITIVE);
    }

    static Argument nonNegative(String name) {
        return new Argument(name, Domain.NON_NEGATIVE);
    }

    static Argument probability(String name) {
        return new Argument(name, Domain.PROBABILITY);
    }

    static Argument integer(String name) {
        return new Argument(name, Domain.INTEGER);
    }

    static Argument count(String name) {
        return new Argument(name, Domain.COUNT);
    }

    boolean isInteger() {
        return domain == Domain.INTEGER || domain == Domain.COUNT;
    }

    /** Returns this argument with the ends of its domain allowed, where a distribution function has its limits. */
    Argument withLimits() {
        return switch (domain) {
            case POSITIVE -> nonNegative(name);
            case FINITE -> number(name);
            default -> this;
        };
    }

    void check(Value value) {
        for (int i = 0; i < value.size(); i++) {
            try {
                check(name, value.get(i));
            } catch (Rejection unplaced) {
                // Only a failure pays for spelling out the index.
                check(value.rank() == 0 ? name : name + "[" + (i + 1) + "]", value.get(i));
                throw unplaced;
            }
        }
    }

    private void check(String label, Real x) {
        switch (domain) {
            case NUMBER -> Checks.notNaN(label, x);
            case FINITE -> Checks.finite(label, x);
            case POSITIVE -> {
                Checks.positive(label, x);
                Checks.finite(label, x);
            }
            case NON_NEGATIVE, COUNT -> Checks.nonNegative(label, x);
            case PROBABILITY -> Checks.probability(label, x);
            case INTEGER -> {}
        }
    }
}
