package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import java.util.Arrays;

/** Householder's reflections I - v v', each stored as a vector v whose squared length is 2 or 0. */
final class Reflector {
    private Reflector() {}

    /** Replaces x by the v that reflects it onto its first axis, and returns the first entry of that image. */
    static double make(double[] x, int start, int length) {
        double tail = Simd.dot(x, start + 1, x, start + 1, length - 1);
        double head = x[start];
        if (tail < Double.MIN_NORMAL) {
            Arrays.fill(x, start, start + length, 0);
            return head;
        }
        double image = -Math.copySign(Math.sqrt(head * head + tail), head);
        x[start] = head - image;
        double scale = 1 / Math.sqrt(-image * x[start]);
        for (int i = start; i < start + length; i++) {
            x[i] *= scale;
        }
        return image;
    }

    static void apply(double[] v, int vStart, double[] x, int start, int length) {
        Simd.axpy(-Simd.dot(v, vStart, x, start, length), v, vStart, x, start, length);
    }
}
