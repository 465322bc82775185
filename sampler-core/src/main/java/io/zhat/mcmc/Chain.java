package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.diagnostics.Superchains;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One Markov chain, advanced a transition at a time. It can be saved after any transition, warm-up included, and goes on
 * from there bit for bit. For one thread.
 */
@Internal
public final class Chain {
    /** The names of what {@link #samplerValues} writes. */
    public static final List<String> SAMPLER_COLUMNS =
            List.of("lp__", "accept_stat__", "stepsize__", "treedepth__", "n_leapfrog__", "divergent__", "energy__");

    /** Format 1 lacks the gradient faults. */
    private static final int FORMAT = 2;

    private final ChainSettings settings;
    private final Kernel.Factory method;
    private final CountingDensity density;
    private final Kernel kernel;
    private final Position position;
    private final RandomStream random;
    private final Transition transition = new Transition();
    private Work earlierWork = Work.NONE;
    private boolean warmingUp;
    private int warmupTransitions;
    private long transitions;
    private long divergences;
    private long saturatedTrees;
    private GradientFaults gradientFaults = GradientFaults.NONE;

    private Chain(Model model, ChainSettings settings, RandomStream random) {
        method = settings.kernel().forModel(model);
        if (method.usesGradient() && !model.hasGradient()) {
            throw new BadInputException("this method needs a gradient, and the model has none; use slice, mh or gibbs");
        }
        this.settings = settings;
        this.random = random;
        density = new CountingDensity(model.newDensity());
        position = new Position(model.dimension());
        // A model without parameters has only generated quantities, and its chain stands still.
        boolean moves = model.dimension() > 0;
        kernel = moves
                ? method.create(new Target(density, model.dimension(), model.gradientCost()), settings)
                : (here, stream, report) -> {};
        warmingUp = settings.warmup().orElse(moves ? 1 : 0) > 0;
    }

    /**
     * Starts chain {@code index}, counted from 0, at its given values or at a dispersed point.
     *
     * @throws BadInputException if no point with a finite density is found
     */
    public static Chain start(Model model, ChainSettings settings, long seed, int index) {
        return start(model, settings, seed, index, 1);
    }

    /** Starts one of so many chains. If they form superchains, the members of each share a starting point. */
    public static Chain start(Model model, ChainSettings settings, long seed, int index, int chains) {
        Chain chain = unplaced(model, settings, seed, index);
        int superchains = Superchains.count(chains);
        int start = superchains == 0 ? index : index % superchains;
        chain.initialiser(model, seed, start)
                .begin(chain.position, chain.kernel, chains > 1 ? Scout.of(seed, start) : Optional.empty());
        return chain;
    }

    /** Starts a chain at an unconstrained point where the density is finite. */
    public static Chain startAt(Model model, ChainSettings settings, long seed, int index, double[] point) {
        Chain chain = unplaced(model, settings, seed, index);
        chain.position.moveTo(point, 0);
        chain.position.evaluate(chain.density, chain.method.usesGradient());
        return chain;
    }

    /** Throws the {@link BadInputException} that {@link #start} would, usually at the cost of one evaluation. */
    public static void checkStart(Model model, ChainSettings settings, long seed, int index) {
        finiteStart(model, settings, seed, index);
    }

    /** Returns the random point of finite density, with any given values in it, from which a chain's start is sought. */
    public static double[] finiteStart(Model model, ChainSettings settings, long seed, int index) {
        return unplaced(model, settings, seed, index)
                .initialiser(model, seed, index)
                .finitePoint()
                .point();
    }

    private static Chain unplaced(Model model, ChainSettings settings, long seed, int index) {
        return new Chain(model, settings, RandomStream.of(seed, "chain", index));
    }

    private Initialiser initialiser(Model model, long seed, int index) {
        return new Initialiser(model, density, method, settings.init(index), RandomStream.of(seed, "start", index));
    }

    /** Returns the chain that {@link #save} wrote, given the same model and settings. */
    public static Chain restore(Model model, ChainSettings settings, StateReader in) {
        int format = in.readInt();
        if (format < 1 || format > FORMAT) {
            throw new BadInputException(
                    "a chain was saved in format " + format + "; this version reads up to " + FORMAT);
        }
        Chain chain = new Chain(model, settings, RandomStream.restore(in.readBytes()));
        chain.earlierWork = Work.read(in);
        chain.warmingUp = in.readBoolean();
        chain.warmupTransitions = in.readInt();
        chain.transitions = in.readLong();
        chain.divergences = in.readLong();
        chain.saturatedTrees = in.readLong();
        chain.gradientFaults = format == 1 ? GradientFaults.NONE : GradientFaults.read(in);
        chain.position.restore(in);
        chain.kernel.restore(in);
        return chain;
    }

    /** Returns all that the kernel has learnt. */
    byte[] kernelState() {
        StateWriter out = new StateWriter();
        kernel.save(out);
        return out.toBytes();
    }

    public void save(StateWriter out) {
        out.writeInt(FORMAT);
        out.writeBytes(random.state());
        work().write(out);
        out.writeBoolean(warmingUp);
        out.writeInt(warmupTransitions);
        out.writeLong(transitions);
        out.writeLong(divergences);
        out.writeLong(saturatedTrees);
        gradientFaults.write(out);
        position.save(out);
        kernel.save(out);
    }

    /**
     * Makes one transition, of warm-up if {@link #isWarmingUp()} held before the call.
     *
     * @return whether the new position is to be stored, given thinning and whether warm-up is saved
     */
    public boolean advance() {
        transition.clear();
        if (warmingUp) {
            boolean ready = kernel.warmUp(warmupTransitions++, position, random, transition);
            OptionalInt fixed = settings.warmup();
            warmingUp = fixed.isPresent() ? warmupTransitions < fixed.getAsInt() : !ready;
            return settings.saveWarmup() && warmupTransitions % settings.thin() == 0;
        }
        kernel.step(position, random, transition);
        divergences += transition.divergent() ? 1 : 0;
        saturatedTrees += transition.depth() >= settings.maxDepth() ? 1 : 0;
        transitions++;
        boolean kept = settings.thin() == 1 || transitions % settings.thin() == 0;
        double[] singular = transition.singularPoint();
        if (kept && singular != null) {
            gradientFaults = gradientFaults.plus(new GradientFaults(1, singular.clone()));
        }
        return kept;
    }

    /** Advances through whatever remains of warm-up, and on to the next kept draw. */
    public void nextDraw() {
        boolean kept = false;
        while (!kept) {
            boolean sampling = !warmingUp;
            kept = advance() && sampling;
        }
    }

    /** Returns whether the next transition belongs to warm-up. */
    public boolean isWarmingUp() {
        return warmingUp;
    }

    public int warmupTransitions() {
        return warmupTransitions;
    }

    /** Returns the number of transitions since warm-up, kept or not. */
    public long transitions() {
        return transitions;
    }

    /** Returns the number of draws kept since warm-up. */
    public long draws() {
        return transitions / settings.thin();
    }

    /** Returns how many of the {@link #transitions()} diverged. */
    public long divergences() {
        return divergences;
    }

    public GradientFaults gradientFaults() {
        return gradientFaults;
    }

    /** Returns how many of the {@link #transitions()} reached the greatest tree depth. */
    public long saturatedTrees() {
        return saturatedTrees;
    }

    /** Returns the unconstrained point. The array is reused, and the caller must not change it. */
    public double[] point() {
        return position.point();
    }

    /** Returns the gradient at the point if the kernel uses gradients, on the same terms. */
    public double[] gradient() {
        return position.gradient();
    }

    public double logDensity() {
        return position.logDensity();
    }

    /** Returns the report of the latest transition. */
    public Transition transition() {
        return transition;
    }

    /** Writes the {@link #SAMPLER_COLUMNS} of the latest transition, from {@code offset} on. */
    public void samplerValues(double[] out, int offset) {
        out[offset] = position.logDensity();
        out[offset + 1] = transition.acceptance();
        out[offset + 2] = transition.stepSize();
        out[offset + 3] = transition.depth();
        out[offset + 4] = transition.leapfrogs();
        out[offset + 5] = transition.divergent() ? 1 : 0;
        out[offset + 6] = transition.energy();
    }

    /** Returns all evaluations since the start, through every save and restore. */
    public Work work() {
        return earlierWork.plus(density.work());
    }

    /** See {@link Kernel#stepSize()}. */
    public double stepSize() {
        return kernel.stepSize();
    }

    /** See {@link Kernel#inverseMetric()}. */
    public double[] inverseMetric() {
        return kernel.inverseMetric();
    }
}
