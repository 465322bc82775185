package io.zhat.worker;

/** What a worker can be asked about points of the unit cube. */
enum Request {
    TRANSFORM(1, "the prior transform"),
    LIKELIHOOD(2, "the log likelihood"),
    GRADIENT(3, "the log likelihood or its gradient");

    final int code;
    final String subject;

    Request(int code, String subject) {
        this.code = code;
        this.subject = subject;
    }

    /** Returns how many numbers answer one point. */
    int width(int dimension) {
        return switch (this) {
            case TRANSFORM -> dimension;
            case LIKELIHOOD -> 1;
            case GRADIENT -> 1 + dimension;
        };
    }
}
