package io.zhat.adapt;

/**
 * The parameters of a kernel. Each kernel reads those that apply to it.
 *
 * @param map from the coordinates in which the metric holds to the model's; only Hamiltonian kernels follow it
 * @param stepSize in the metric's whitened coordinates: a leapfrog step, a proposal's spread or a slice's width
 * @param curvature that of the normal target on which the integrator is to be exact; 0 for the textbook method
 * @param splitsSteps whether a step with a large error in energy is split into shorter ones
 * @param depthLimit the most doublings of a trajectory, if that is fewer than the kernel's own limit
 * @param repeats the number of trajectories in one transition of NUTS
 * @param nearlyNormal whether the target is close to a standard normal in every direction of the whitened coordinates
 */
public record Tuning(
        TransportMap map,
        Metric metric,
        double stepSize,
        double curvature,
        boolean splitsSteps,
        int depthLimit,
        int repeats,
        boolean nearlyNormal) {
    /** Returns the parameters of the textbook kernel. */
    public static Tuning of(Metric metric, double stepSize) {
        return new Tuning(TransportMap.IDENTITY, metric, stepSize, 0, false, Integer.MAX_VALUE, 1, false);
    }

    public Tuning withCurvature(double newCurvature) {
        return new Tuning(map, metric, stepSize, newCurvature, splitsSteps, depthLimit, repeats, nearlyNormal);
    }

    public Tuning withStepSize(double newStepSize) {
        return new Tuning(map, metric, newStepSize, curvature, splitsSteps, depthLimit, repeats, nearlyNormal);
    }
}
