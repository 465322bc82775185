package io.zhat.adapt;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** Steers a step size so that the mean acceptance reaches a target (Hoffman and Gelman 2014, section 3.2). */
public final class DualAveraging {
    private static final double SHRINKAGE = 0.15;
    private static final double DELAY = 10;
    private static final double FORGETTING = 0.75;

    private final double target;
    private final double logLongest;
    private double anchor;
    private double shortfall;
    private double logStep;
    private double meanLogStep;
    private int count;

    public DualAveraging(double target, double stepSize, double longest) {
        logLongest = Math.log(longest);
        this.target = target;
        restart(stepSize);
    }

    public void restart(double stepSize) {
        anchor = Math.log(stepSize);
        logStep = anchor;
        meanLogStep = anchor;
        shortfall = 0;
        count = 0;
    }

    public void update(double acceptance) {
        count++;
        shortfall += (target - acceptance - shortfall) / (count + DELAY);
        logStep = anchor - Math.sqrt(count) / SHRINKAGE * shortfall;
        if (logStep > logLongest) {
            // No credit builds up at the limit, so the step shrinks as soon as acceptance falls.
            logStep = logLongest;
            shortfall = (anchor - logStep) * SHRINKAGE / Math.sqrt(count);
        }
        meanLogStep += Math.pow(count, -FORGETTING) * (logStep - meanLogStep);
    }

    /** Returns the step size to try next. */
    public double current() {
        return Math.exp(logStep);
    }

    /** Returns the step size to keep. */
    public double average() {
        return Math.exp(meanLogStep);
    }

    public void save(StateWriter out) {
        out.writeDouble(anchor);
        out.writeDouble(shortfall);
        out.writeDouble(logStep);
        out.writeDouble(meanLogStep);
        out.writeInt(count);
    }

    public void restore(StateReader in) {
        anchor = in.readDouble();
        shortfall = in.readDouble();
        logStep = in.readDouble();
        meanLogStep = in.readDouble();
        count = in.readInt();
    }
}
