package io.zhat.simd;

/** An elementwise loop: {@code out[o + i] = f(a[ai + i], b[bi + i], c[ci + i])} for i below n. */
@FunctionalInterface
public interface Routine {
    /** The functions. Operands that a function lacks are not read, and the output may be one of the operands. */
    enum Kind {
        ADD,
        SUBTRACT,
        MULTIPLY,
        DIVIDE,
        /** a b + c, rounded once. */
        MULTIPLY_ADD,
        NEGATE,
        ABS,
        SQRT,
        MAX,
        LESS,
        LESS_OR_EQUAL,
        EQUAL,
        /** b where a is not 0, else c. */
        SELECT,
        EXP,
        LOG,
        LOG1P,
        /** -|a|, whose exponential cannot overflow. */
        NEGATIVE_ABS,
        /** The logistic function of a, given b = exp(-|a|): b where a is negative and else 1, times 1 / (1 + b). */
        LOGISTIC,
        /** a[ai] throughout. This kind and those after it take some operands as single numbers. */
        FILL,
        /** a b[bi] + c[ci], rounded once. */
        SCALE_SHIFT,
        /** a b[bi] + c, rounded once. */
        SCALE_ADD
    }

    void run(double[] a, int ai, double[] b, int bi, double[] c, int ci, double[] out, int o, int n);
}
