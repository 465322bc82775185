package io.zhat.stan.solver;

/** A Runge-Kutta method for y' = f(y, t), with the exact adjoint of its steps. */
interface Stepper {
    /**
     * Tries a step of length h from y, where the derivative is {@code slope}.
     *
     * @return the estimated error as a multiple of the error allowed, or NaN if the step failed
     */
    double attempt(double t, double h, double[] y, double[] slope);

    /** Moves y and its slope to the end of the last attempt, and adds {@link #stored} numbers to the trail. */
    void accept(double[] y, double[] slope, Trail trail);

    int stored();

    /** Returns about the best factor for the step length after an attempt with this error. */
    double growth(double error);

    /** Takes the adjoint of y from the end of a stored step to its start, and adds to those of the parameters. */
    void pullBack(double t, double h, double[] trail, int start, double[] adjoint);
}
