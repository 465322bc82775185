package io.zhat.stan.solver;

/** A Runge-Kutta method for an extended state (see {@link Sensitivities}), with the exact adjoint of its steps. */
interface Stepper {
    /**
     * Tries a step of length h from y, where the derivative is {@code slope}.
     *
     * @return the estimated error as a multiple of the error allowed, or NaN if the step failed
     */
    double attempt(double t, double h, double[] y, double[] slope);

    /** Adds to the tape the {@link #stored} numbers that the adjoint of the last attempt needs. */
    void store(double[] y, StepTape tape);

    int stored();

    /** Moves y and its slope to the end of the last attempt. */
    void accept(double[] y, double[] slope);

    /** Returns about the best factor for the step length after an attempt with this error. */
    double growth(double error);

    /** Takes the adjoint of the state from the end of a stored step to its start, and adds to those of the parameters. */
    void pullBack(double t, double h, double[] tape, int start, double[] adjoint);

    /** Moves the adjoints of the parameters to the end of that of the solver's inputs. */
    void collect(double[] inputAdjoint);
}
