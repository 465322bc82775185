package io.zhat.laplace;

import io.zhat.importance.WeightSums;
import io.zhat.model.Warning;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;

/**
 * The normal approximation to the parameters as they were declared. A number that is undefined is NaN.
 *
 * @param names of the parameters' elements
 * @param logZ the log of the approximation's integral
 * @param check the weights of draws from the approximation, whose mean is Z itself
 */
@SuppressWarnings("ArrayRecordComponent")
public record Approximation(
        List<String> names,
        double[] mode,
        double[][] covariance,
        double logZ,
        WeightSums check,
        List<Warning> warnings,
        Work work)
        implements Serializable {

    public double sd(int element) {
        return Math.sqrt(covariance[element][element]);
    }

    /** Returns the root mean square error of {@link #logZ()} that the check implies, which is mostly bias. */
    public double error() {
        return Double.isNaN(logZ) ? Double.NaN : StrictMath.hypot(logZ - check.logMean(), check.standardError());
    }
}
