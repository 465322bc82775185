package io.zhat.stan.runtime;

import io.zhat.simd.Simd;

/** One thread's storage for a compiled function. A <em>slot</em> is an index into the values and their adjoints. */
public final class Memory {
    final double[] values;
    final double[] adjoints;
    /** The temporaries of the wide loops, which take turns in it. */
    final double[] strips;

    Memory(int values, int adjoints, int strips) {
        // Vector routines may read a block past the end.
        this.values = new double[values + Simd.BLOCK];
        this.adjoints = new double[adjoints + Simd.BLOCK];
        this.strips = new double[strips * StripProgram.STRIP];
    }
}
