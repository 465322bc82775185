package io.zhat.report;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;

/** Numbers for plots, in a third of the room that JSON takes. */
final class Floats {
    private Floats() {}

    /** Returns little-endian floats in base 64. They count from {@code origin}, so a large offset costs no digits. */
    static String encode(double[] values, double origin) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (double value : values) {
            bytes.putFloat((float) (value - origin));
        }
        return Base64.getEncoder().encodeToString(bytes.array());
    }
}
