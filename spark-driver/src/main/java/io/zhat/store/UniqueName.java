package io.zhat.store;

import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** Parts of file names that keep two attempts of one task apart. No result depends on them. */
public final class UniqueName {
    private UniqueName() {}

    public static String next() {
        return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong() ^ System.nanoTime());
    }
}
