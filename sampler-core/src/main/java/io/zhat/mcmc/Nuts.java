package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.adapt.Tuning;
import io.zhat.random.RandomStream;

/** The no-U-turn sampler with multinomial sampling (Hoffman and Gelman 2014; Betancourt 2017). */
@Internal
public final class Nuts implements Kernel {
    /** Up to this dimension the subtrees of ten depths take 2.4 MB. A larger model gets each when it first needs it. */
    private static final int MOST_PREALLOCATED = 10_000;
    /** A user who allows fewer than 128 steps asks for cheap transitions, and gets no repeats. */
    private static final int LEAST_DEPTH_FOR_REPEATS = 7;

    /** The outcome of doubling the tree. */
    private enum Extension {
        /** The tree has doubled, and may double again. */
        OPEN,
        /** The tree has doubled, and now makes a U-turn. */
        TURNED,
        /** The new half failed a step or made a U-turn of its own, and is discarded. */
        REJECTED
    }

    private final int dimension;
    private final int maxDepth;
    private final Trajectory trajectory;
    private final PhasePoint forward;
    private final PhasePoint backward;
    private final Subtree tree;
    /** The subtrees of the new half that wait for their siblings, largest first. */
    private final Subtree[] stack;

    private final Position candidate;
    private final Transition repeated = new Transition();
    private int depthLimit;
    private int repeats;
    private double treeWeight;
    private double drawEnergy;

    public Nuts(Integrator integrator, int dimension, int maxDepth) {
        this.dimension = dimension;
        this.maxDepth = maxDepth;
        trajectory = new Trajectory(integrator, dimension);
        forward = new PhasePoint(dimension);
        backward = new PhasePoint(dimension);
        tree = new Subtree(dimension);
        candidate = new Position(dimension);
        stack = new Subtree[maxDepth];
        for (int level = 0; dimension <= MOST_PREALLOCATED && level < maxDepth; level++) {
            stack[level] = new Subtree(dimension);
        }
    }

    static Kernel adaptive(Target target, ChainSettings settings) {
        Kernel nuts = new Nuts(new Leapfrog(target.density()), target.dimension(), settings.maxDepth());
        return AdaptiveKernel.hamiltonian(new QuarterOrbit(nuts, target, settings.maxDepth()), target, settings);
    }

    @Override
    public void tune(Tuning tuning) {
        trajectory.tune(tuning);
        depthLimit = Math.min(maxDepth, tuning.depthLimit());
        repeats = maxDepth < LEAST_DEPTH_FOR_REPEATS ? 1 : tuning.repeats();
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        buildTree(position, random, report);
        for (int done = 1; done < repeats; done++) {
            buildTree(position, random, repeated);
            report.append(repeated, done);
        }
    }

    private void buildTree(Position position, RandomStream random, Transition report) {
        trajectory.launch(position, random, forward, tree.beginLeaf());
        backward.copyFrom(forward);
        drawEnergy = forward.energy;
        treeWeight = 1;
        long directions = random.nextLong();
        int direction = 1;
        int depth = 0;
        Extension outcome = Extension.OPEN;
        while (outcome == Extension.OPEN && depth < depthLimit) {
            if (direction != ((directions >>> depth & 1) == 0 ? 1 : -1)) {
                direction = -direction;
                tree.reverse();
            }
            outcome = extend(position, direction, depth, random);
            depth += outcome == Extension.REJECTED ? 0 : 1;
        }
        trajectory.report(depth, drawEnergy, report);
    }

    /** Adds 2^depth leaves beyond an end, and may move {@code draw} to one of them. */
    private Extension extend(Position draw, int direction, int depth, RandomStream random) {
        if (stack[depth] == null) {
            stack[depth] = new Subtree(dimension);
        }
        PhasePoint end = direction > 0 ? forward : backward;
        double[] previous = tree.lastMomentum();
        double weight = 0;
        double candidateEnergy = 0;
        for (int leaf = 0; leaf < 1 << depth; leaf++) {
            int top = Integer.bitCount(leaf);
            double[] momentum = stack[top].beginLeaf();
            if (!trajectory.step(direction, end, previous, momentum)) {
                return Extension.REJECTED;
            }
            weight += trajectory.weight();
            if (leaf == 0 || random.nextDouble() * weight < trajectory.weight()) {
                candidate.copyFrom(end.position);
                candidateEnergy = end.energy;
            }
            if (leaf % 2 == 1 && !merge(leaf, top)) {
                return Extension.REJECTED;
            }
            previous = momentum;
        }
        // Favouring the new half moves the draw further, and is still exact.
        if (weight >= treeWeight || random.nextDouble() * treeWeight < weight) {
            draw.copyFrom(candidate);
            drawEnergy = candidateEnergy;
        }
        treeWeight += weight;
        boolean open = depth == 0 ? tree.appendLeaf(stack[0]) : tree.append(stack[0]);
        return open ? Extension.OPEN : Extension.TURNED;
    }

    /** A leaf completes a subtree for each trailing 1 in its number, as a binary counter carries. False at a U-turn. */
    private boolean merge(int leaf, int top) {
        boolean open = stack[top - 1].appendLeaf(stack[top]);
        for (int carry = 1; open && (leaf >> carry & 1) == 1; carry++) {
            open = stack[top - carry - 1].append(stack[top - carry]);
        }
        return open;
    }

    @Override
    public double stepSize() {
        return trajectory.stepSize();
    }
}
