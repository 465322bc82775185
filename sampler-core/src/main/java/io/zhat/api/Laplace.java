package io.zhat.api;

import io.zhat.laplace.Approximation;
import io.zhat.model.BadInputException;
import io.zhat.run.LogEvidence;
import io.zhat.run.RunResult;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The mode of a model's parameters as they were declared, without a Jacobian, and the normal approximation there. If the
 * mode is on a bound or has a flat direction, a warning says so and what is undefined is NaN.
 */
public final class Laplace extends Result {
    private final Approximation approximation;
    private final LogEvidence evidence;

    Laplace(RunResult run) {
        super(run);
        approximation = run.find(Approximation.class).orElseThrow();
        evidence = run.evidence();
    }

    /** Returns the names of the parameters' elements, such as {@code beta[1]}. */
    public List<String> elements() {
        return approximation.names();
    }

    /** Returns an element's value at the mode. */
    public double mode(String element) {
        return approximation.mode()[index(element)];
    }

    /** Returns an element's standard deviation under the approximation. */
    public double sd(String element) {
        return approximation.sd(index(element));
    }

    /** Returns an entry of minus the inverse Hessian of the log density. */
    public double covariance(String element, String other) {
        return approximation.covariance()[index(element)][index(other)];
    }

    /** Returns the approximation's log Z. Its error includes its distance from {@link #checkedLogZ()}. */
    public Estimate logZ() {
        return new Estimate(evidence.logZ(), evidence.se());
    }

    /** Returns log Z by importance sampling from the approximation, which has no error but Monte Carlo error. */
    public Estimate checkedLogZ() {
        return new Estimate(
                approximation.check().logMean() + evidence.shift(),
                approximation.check().standardError());
    }

    private int index(String element) {
        int index = elements().indexOf(element);
        if (index < 0) {
            throw new BadInputException("the model has no parameter \"" + element + "\"; its first are "
                    + elements().stream().limit(10).toList());
        }
        return index;
    }

    /** Returns a line for each element, log Z, and the warnings. */
    @Override
    public String toString() {
        Stream<String> lines = elements().stream()
                .map(name -> String.format(Locale.ROOT, "%s: mode %.6g, sd %.4g", name, mode(name), sd(name)));
        return withWarnings(Stream.concat(lines, Stream.of("log Z " + logZ())));
    }
}
