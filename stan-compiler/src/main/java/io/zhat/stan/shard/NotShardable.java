package io.zhat.stan.shard;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;

/** The place at which a program stops being a sum over rows. */
public final class NotShardable extends SourceException {
    private static final long serialVersionUID = 1L;

    NotShardable(Span span, String reason) {
        super(span, "the rows cannot be split, because " + reason);
    }
}
