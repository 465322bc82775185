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
public final class ChainSettings implements Serializable, Cloneable {
    private static final long serialVersionUID = 1L;
    /** The steps of a deeper tree would overflow an int. */
    private static final int DEPTH_LIMIT = 30;

    private Kernel.Factory kernel;
    private int warmup = -1;
    private int thin = 1;
    private boolean saveWarmup;
    private double adaptDelta = Double.NaN;
    private int maxDepth = 10; // As in Stan.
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

    public ChainSettings withMetric(MetricKind kind) {
        return changed(copy -> copy.metric = kind);
    }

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

    public Kernel.Factory kernel() {
        return kernel;
    }

    public OptionalInt warmup() {
        return warmup < 0 ? OptionalInt.empty() : OptionalInt.of(warmup);
    }

    public int thin() {
        return thin;
    }

    public boolean saveWarmup() {
        return saveWarmup;
    }

    public OptionalDouble adaptDelta() {
        return Double.isNaN(adaptDelta) ? OptionalDouble.empty() : OptionalDouble.of(adaptDelta);
    }

    public int maxDepth() {
        return maxDepth;
    }

    /** A fixed step is in the model's own coordinates, unless a metric was asked for by name. */
    public MetricKind metric() {
        return metric == MetricKind.AUTO && stepSize().isPresent() ? MetricKind.UNIT : metric;
    }

    public OptionalDouble stepSize() {
        return Double.isNaN(stepSize) ? OptionalDouble.empty() : OptionalDouble.of(stepSize);
    }

    public OptionalInt steps() {
        return steps == 0 ? OptionalInt.empty() : OptionalInt.of(steps);
    }

    /** Returns the starting values of a chain, counted from 0; none if it starts at random. */
    public Map<String, double[]> init(int chain) {
        return inits.isEmpty() ? Map.of() : inits.get(chain % inits.size());
    }

    private ChainSettings changed(Consumer<ChainSettings> change) {
        try {
            ChainSettings copy = (ChainSettings) super.clone();
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
