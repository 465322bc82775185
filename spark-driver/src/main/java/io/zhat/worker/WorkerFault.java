package io.zhat.worker;

/** A request that got no numbers. The message ends a sentence that names the request and the point. */
final class WorkerFault extends Exception {
    private static final long serialVersionUID = 1L;

    enum Kind {
        /** The worker reported an error, and can go on. */
        REPORTED,
        /** It died or hung. */
        LOST,
        /** It does not follow the protocol. */
        GARBLED
    }

    final Kind kind;

    WorkerFault(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }
}
