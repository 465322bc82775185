package io.zhat.stan.graph;

/**
 * A function from many numbers to many, with a derivative written by hand: a matrix factorisation, an ODE solver, or a
 * compiled graph. It is immutable. Equal operators on the same inputs run once, so a record is the usual form.
 */
public interface Operator {
    int outputs();

    /** Returns the scratch space for one use of the operator on one thread. */
    Workspace newWorkspace();

    /** Returns roughly the nanoseconds of a forward and a backward call, as a count of operations. */
    default double cost(int inputs) {
        return 5.0 * (inputs + outputs());
    }

    /** Runs the operator without allocating. The arrays have exactly the operator's sizes. */
    interface Workspace {
        /**
         * Overwrites {@code out} and leaves {@code in} unchanged.
         *
         * @throws Rejection if the inputs are invalid
         */
        void forward(double[] in, double[] out);

        /**
         * Adds J' {@code outAdjoint} to {@code inAdjoint}, where J is the Jacobian at the last forward call, whose
         * arrays come again. It may be called several times for one forward call, and may overwrite {@code outAdjoint}.
         */
        void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint);
    }
}
