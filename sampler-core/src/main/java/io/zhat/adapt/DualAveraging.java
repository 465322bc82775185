package io.zhat.adapt;

import io.zhat.simd.PortableMath;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** Steers a step size so that the mean acceptance reaches a target (Hoffman and Gelman 2014, section 3.2). */
public final class DualAveraging {
    /** The paper's gamma. */
    private static final double SEARCH_SHRINKAGE = 0.05;
    /** A third of the paper's gain, since in a window of a few dozen transitions its swings would bias the average. */
    private static final double REFINING_SHRINKAGE = 0.15;
    /** The paper's t0, which damps the first updates. */
    private static final double DELAY = 10;
    /** The paper's kappa. */
    private static final double FORGETTING = 0.75;

    private final double logLongest;
    private double target;
    private double shrinkage;
    private double anchor;
    private double shortfall;
    private double logStep;
    private double meanLogStep;
    private int count;

    public DualAveraging(double target, double stepSize, double longest) {
        logLongest = PortableMath.log(longest);
        this.target = target;
        restart(stepSize);
    }

    public void aimAt(double acceptance) {
        target = acceptance;
    }

    /** Starts afresh from a step size that may be wrong by orders of magnitude. */
    public void search(double stepSize) {
        restart(stepSize);
        shrinkage = SEARCH_SHRINKAGE;
    }

    /** Starts afresh from a step size that is about right. */
    public void restart(double stepSize) {
        shrinkage = REFINING_SHRINKAGE;
        anchor = PortableMath.log(stepSize);
        logStep = anchor;
        meanLogStep = anchor;
        shortfall = 0;
        count = 0;
    }

    public void update(double acceptance) {
        count++;
        shortfall += (target - acceptance - shortfall) / (count + DELAY);
        logStep = anchor - Math.sqrt(count) / shrinkage * shortfall;
        if (logStep > logLongest) {
            // No credit builds up at the limit, so the step shrinks as soon as acceptance falls.
            logStep = logLongest;
            shortfall = (anchor - logStep) * shrinkage / Math.sqrt(count);
        }
        meanLogStep += PortableMath.pow(count, -FORGETTING) * (logStep - meanLogStep);
    }

    /** Returns the step size to try next. */
    public double current() {
        return PortableMath.exp(logStep);
    }

    /** Returns the step size to keep. */
    public double average() {
        return PortableMath.exp(meanLogStep);
    }

    public void save(StateWriter out) {
        out.writeDouble(target);
        out.writeDouble(shrinkage);
        out.writeDouble(anchor);
        out.writeDouble(shortfall);
        out.writeDouble(logStep);
        out.writeDouble(meanLogStep);
        out.writeInt(count);
    }

    public void restore(StateReader in) {
        target = in.readDouble();
        shrinkage = in.readDouble();
        anchor = in.readDouble();
        shortfall = in.readDouble();
        logStep = in.readDouble();
        meanLogStep = in.readDouble();
        count = in.readInt();
    }
}
