package io.zhat.adapt;

/**
 * The parameters of a kernel. Each kernel reads those that apply to it.
 *
 * @param stepSize in the metric's whitened coordinates: a leapfrog step, a proposal's spread or a slice's width
 * @param curvature that of the normal target on which the integrator is to be exact; 0 for the textbook method
 * @param splitsSteps whether a step with a large error in energy is split into shorter ones
 * @param depthLimit the most doublings of a trajectory, if that is fewer than the kernel's own limit
 * @param repeats the number of trajectories in one transition of NUTS
 */
public record Tuning(
        Metric metric, double stepSize, double curvature, boolean splitsSteps, int depthLimit, int repeats) {
    /** Returns the parameters of the textbook kernel. */
    public static Tuning of(Metric metric, double stepSize) {
        return new Tuning(metric, stepSize, 0, false, Integer.MAX_VALUE, 1);
    }

    public Tuning withCurvature(double newCurvature) {
        return new Tuning(metric, stepSize, newCurvature, splitsSteps, depthLimit, repeats);
    }
}
