package io.zhat.mcmc;

import static io.zhat.model.BadInputException.require;

import io.zhat.Internal;
import io.zhat.adapt.MetricKind;
import io.zhat.model.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * How chains run. Immutable: each {@code with} method returns a copy, and refuses a value that is out of range with a
 * {@link BadInputException}. The number of draws is no part of it, so a run can be extended.
 */
@Internal
public final class ChainSettings implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int DEPTH_LIMIT = 30;

    private Kernel.Factory kernel;
    private int warmup = -1;
    private int thin = 1;
    private boolean saveWarmup;
    private double adaptDelta = Double.NaN;
    private int maxDepth = 10;
    private MetricKind metric = MetricKind.AUTO;
    private double stepSize = Double.NaN;
    private int steps;

    @SuppressWarnings("serial") // The immutable collections are serialisable.
    private List<Map<String, double[]>> inits = List.of();

    private ChainSettings(Kernel.Factory kernel) {
        this.kernel = kernel;
    }

    /** Returns the defaults for a {@link Method} or any other kernel. */
    public static ChainSettings of(Kernel.Factory kernel) {
        return new ChainSettings(kernel);
    }

    /** Changes the kernel. */
    public ChainSettings withKernel(Kernel.Factory factory) {
        return changed(copy -> copy.kernel = factory);
    }

    /** Fixes the number of warm-up transitions. By default the kernel ends its warm-up when it is ready. */
    public ChainSettings withWarmup(int transitions) {
        require(transitions >= 0, "warmup must be 0 or more", transitions);
        return changed(copy -> copy.warmup = transitions);
    }

    /** Keeps one transition in {@code period}. */
    public ChainSettings withThin(int period) {
        require(period >= 1, "thin must be 1 or more", period);
        return changed(copy -> copy.thin = period);
    }

    /** Keeps the draws of warm-up too. */
    public ChainSettings withSaveWarmup(boolean save) {
        return changed(copy -> copy.saveWarmup = save);
    }

    /** Sets the mean acceptance at which warm-up aims. A higher one gives smaller steps and fewer divergences. */
    public ChainSettings withAdaptDelta(double acceptance) {
        require(acceptance > 0 && acceptance < 1, "adapt-delta must lie strictly between 0 and 1", acceptance);
        return changed(copy -> copy.adaptDelta = acceptance);
    }

    /** Limits a trajectory to fewer than 2 to the power {@code doublings} steps. */
    public ChainSettings withMaxDepth(int doublings) {
        require(doublings >= 1 && doublings <= DEPTH_LIMIT, "max-depth must be from 1 to " + DEPTH_LIMIT, doublings);
        return changed(copy -> copy.maxDepth = doublings);
    }

    /** Sets the form of the metric. */
    public ChainSettings withMetric(MetricKind kind) {
        return changed(copy -> copy.metric = kind);
    }

    /** Fixes the step size. It is then in the model's own coordinates, unless a metric is asked for by name. */
    public ChainSettings withStepSize(double size) {
        require(size > 0 && Double.isFinite(size), "step-size must be positive and finite", size);
        return changed(copy -> copy.stepSize = size);
    }

    /** Fixes the number of leapfrog steps of HMC. */
    public ChainSettings withSteps(int count) {
        require(count >= 1, "steps must be 1 or more", count);
        return changed(copy -> copy.steps = count);
    }

    /** Gives starting values for some or all parameters, as {@code Model.unconstrain} takes them. Chains take turns. */
    public ChainSettings withInits(List<Map<String, double[]>> values) {
        return changed(copy -> copy.inits = values.stream().map(Map::copyOf).toList());
    }

    /** Returns what makes the kernel. */
    public Kernel.Factory kernel() {
        return kernel;
    }

    /** Returns the number of warm-up transitions, if it is fixed. */
    public OptionalInt warmup() {
        return warmup < 0 ? OptionalInt.empty() : OptionalInt.of(warmup);
    }

    /** Returns the number of transitions for each kept draw. */
    public int thin() {
        return thin;
    }

    /** Returns whether the draws of warm-up are kept. */
    public boolean saveWarmup() {
        return saveWarmup;
    }

    /** Returns the mean acceptance to aim at, if it is not left to the kernel. */
    public OptionalDouble adaptDelta() {
        return Double.isNaN(adaptDelta) ? OptionalDouble.empty() : OptionalDouble.of(adaptDelta);
    }

    /** Returns the most doublings of a trajectory. */
    public int maxDepth() {
        return maxDepth;
    }

    /** Returns the form of the metric. */
    public MetricKind metric() {
        return metric == MetricKind.AUTO && stepSize().isPresent() ? MetricKind.UNIT : metric;
    }

    /** Returns the step size, if it is fixed. */
    public OptionalDouble stepSize() {
        return Double.isNaN(stepSize) ? OptionalDouble.empty() : OptionalDouble.of(stepSize);
    }

    /** Returns the number of leapfrog steps, if it is fixed. */
    public OptionalInt steps() {
        return steps == 0 ? OptionalInt.empty() : OptionalInt.of(steps);
    }

    /** Returns the starting values of a chain, counted from 0; none if it starts at random. */
    public Map<String, double[]> init(int chain) {
        return inits.isEmpty() ? Map.of() : inits.get(chain % inits.size());
    }

    private ChainSettings changed(Consumer<ChainSettings> change) {
        ChainSettings copy = new ChainSettings(kernel);
        copy.warmup = warmup;
        copy.thin = thin;
        copy.saveWarmup = saveWarmup;
        copy.adaptDelta = adaptDelta;
        copy.maxDepth = maxDepth;
        copy.metric = metric;
        copy.stepSize = stepSize;
        copy.steps = steps;
        copy.inits = inits;
        change.accept(copy);
        return copy;
    }
}
