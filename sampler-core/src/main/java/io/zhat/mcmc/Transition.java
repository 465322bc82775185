package io.zhat.mcmc;

import io.zhat.Internal;
import org.jspecify.annotations.Nullable;

/** What a kernel reports of its latest step. It is reused, and a kernel sets only what applies to it. */
@Internal
public final class Transition {
    private double acceptance;
    private double stepSize;
    private int depth;
    private int leapfrogs;
    private boolean divergent;
    private double energy;
    private double @Nullable [] singularPoint;

    /** Creates the report of a step that is always accepted and has no trajectory. */
    public Transition() {
        clear();
    }

    /** Records the probability with which the proposal was accepted, or the mean over several. */
    public void setAcceptance(double acceptance) {
        this.acceptance = acceptance;
    }

    public void setStepSize(double stepSize) {
        this.stepSize = stepSize;
    }

    /** Records a Hamiltonian trajectory: its doublings, its steps, whether it diverged, and the energy of the draw. */
    public void setTrajectory(int depth, int leapfrogs, boolean divergent, double energy) {
        this.depth = depth;
        this.leapfrogs = leapfrogs;
        this.divergent = divergent;
        this.energy = energy;
    }

    /** Records where the trajectory diverged, if that was only for want of a finite gradient. The array is reused. */
    void setSingularPoint(double @Nullable [] point) {
        singularPoint = point;
    }

    double @Nullable [] singularPoint() {
        return singularPoint;
    }

    public double acceptance() {
        return acceptance;
    }

    public double stepSize() {
        return stepSize;
    }

    public int depth() {
        return depth;
    }

    public int leapfrogs() {
        return leapfrogs;
    }

    public boolean divergent() {
        return divergent;
    }

    /** Returns {@code energy__}, which is NaN without a trajectory. */
    public double energy() {
        return energy;
    }

    /** Makes this the report of the {@code earlier} steps that it covers and one more. */
    void append(Transition next, int earlier) {
        acceptance += (next.acceptance - acceptance) / (earlier + 1);
        setTrajectory(
                Math.max(depth, next.depth), leapfrogs + next.leapfrogs, divergent || next.divergent, next.energy);
    }

    void clear() {
        acceptance = 1;
        singularPoint = null;
        stepSize = 0;
        setTrajectory(0, 0, false, Double.NaN);
    }
}
