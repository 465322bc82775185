package io.zhat.mcmc;

import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;

/**
 * The no-U-turn sampler with multinomial sampling (Hoffman and Gelman 2014; Betancourt 2017).
 *
 * <p>Each doubling is a loop over its leaves. The binary digits of a leaf's number say which subtrees it completes, and
 * in which slot its momentum must wait for later checks, so momenta are written once and never copied within a doubling.
 */
final class Nuts extends Hamiltonian {

    private final int dimension;
    private final int maxDepth;
    private final Phase forward;
    private final Phase backward;
    private final double[] forwardMomentum;
    private final double[] backwardMomentum;
    private final Position candidate;
    private final double[] treeSum;
    /** Momenta of even leaves, which begin subtrees, by the number of ones in the leaf's number. */
    private final double[][] firsts;
    /** Momenta of odd leaves, by the height of the largest subtree that they end. */
    private final double[][] lasts;
    /** Sums of momenta over the subtree of each height that waits for its sibling. */
    private final double[][] sums;

    private final Transition repeated = new Transition();
    private double candidateEnergy;

    Nuts(Target target, ChainSettings settings) {
        super(target, settings);
        dimension = target.dimension();
        maxDepth = settings.maxDepth();
        forward = new Phase(dimension);
        backward = new Phase(dimension);
        forwardMomentum = new double[dimension];
        backwardMomentum = new double[dimension];
        candidate = new Position(dimension);
        treeSum = new double[dimension];
        firsts = new double[maxDepth][0];
        lasts = new double[maxDepth][0];
        sums = new double[maxDepth][0];
        // A large model gets its slots only for the depths that it reaches.
        for (int height = 0; height < (dimension <= 10_000 ? maxDepth : 1); height++) {
            reserve(height);
        }
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        travel(maxDepth, position, random, report);
        // A low limit on the depth asks for cheap transitions.
        int repeats = maxDepth < 7 ? 1 : warmup.repeats();
        for (int done = 1; done < repeats; done++) {
            travel(maxDepth, position, random, repeated);
            report.append(repeated, done);
        }
    }

    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        travel(Math.min(maxDepth, warmup.depthLimit()), position, random, report);
        return learn(position, report);
    }

    private void travel(int depthLimit, Position position, RandomStream random, Transition report) {
        integrator.launch(position, random, forward, forwardMomentum);
        backward.copyFrom(forward);
        System.arraycopy(forwardMomentum, 0, backwardMomentum, 0, dimension);
        System.arraycopy(forwardMomentum, 0, treeSum, 0, dimension);
        double energy = forward.energy;
        double treeWeight = 1;
        long directions = random.nextLong();
        int depth = 0;
        boolean open = true;
        while (open && depth < depthLimit) {
            int direction = (directions >>> depth & 1) == 0 ? 1 : -1;
            double[] near = direction > 0 ? forwardMomentum : backwardMomentum;
            double[] far = direction > 0 ? backwardMomentum : forwardMomentum;
            double weight = grow(direction > 0 ? forward : backward, near, direction, depth, random);
            if (weight < 0) {
                break;
            }
            // Favouring the new half moves the draw further, and is still exact.
            if (weight >= treeWeight || random.nextDouble() * treeWeight < weight) {
                position.copyFrom(candidate);
                energy = candidateEnergy;
            }
            treeWeight += weight;
            double[] last = lasts[depth];
            open = depth == 0
                    ? joinLeaves(near, last, treeSum)
                    : join(far, near, treeSum, firsts[0], last, sums[depth], treeSum);
            System.arraycopy(last, 0, near, 0, dimension);
            depth++;
        }
        integrator.report(depth, energy, report);
        report.setStepSize(stepSize());
    }

    /** Adds 2^depth leaves beyond an end and draws the candidate from them. Returns their weight, or -1 if they fail. */
    private double grow(Phase end, double[] endMomentum, int direction, int depth, RandomStream random) {
        reserve(depth);
        double total = 0;
        double[] previous = endMomentum;
        for (int leaf = 0; leaf < 1 << depth; leaf++) {
            int height = Integer.numberOfTrailingZeros(~leaf);
            double[] momentum = height == 0 ? firsts[Integer.bitCount(leaf)] : lasts[height];
            if (!integrator.step(direction, end, previous, momentum)) {
                return -1;
            }
            double weight = integrator.weight();
            total += weight;
            if (leaf == 0 || random.nextDouble() * total < weight) {
                candidate.copyFrom(end.position);
                candidateEnergy = end.energy;
            }
            if (height > 0 && !closeSubtrees(leaf, height, previous, momentum)) {
                return -1;
            }
            previous = momentum;
        }
        return total;
    }

    /** Joins the subtrees that end at an odd leaf, from the smallest up. Returns false at a U-turn. */
    private boolean closeSubtrees(int leaf, int height, double[] previous, double[] momentum) {
        double[] sum = sums[height];
        boolean open = joinLeaves(previous, momentum, sum);
        int slot = Integer.bitCount(leaf);
        for (int below = 1; open && below < height; below++) {
            open = join(firsts[slot - below - 1], lasts[below], sums[below], firsts[slot - below], momentum, sum, sum);
        }
        return open;
    }

    /**
     * Adds the momentum sums of two neighbouring stretches, a and b, and returns false at a U-turn: of the whole, or of
     * either stretch with one more leaf, which catches a trajectory that has gone right round.
     */
    private static boolean join(
            double[] aFirst,
            double[] aLast,
            double[] aSum,
            double[] bFirst,
            double[] bLast,
            double[] bSum,
            double[] sum) {
        double wholeStart = 0;
        double wholeEnd = 0;
        double aStart = 0;
        double aEnd = 0;
        double bStart = 0;
        double bEnd = 0;
        for (int i = 0; i < sum.length; i++) {
            double whole = aSum[i] + bSum[i];
            double longerA = aSum[i] + bFirst[i];
            double longerB = bSum[i] + aLast[i];
            wholeStart += whole * aFirst[i];
            wholeEnd += whole * bLast[i];
            aStart += longerA * aFirst[i];
            aEnd += longerA * bFirst[i];
            bStart += longerB * aLast[i];
            bEnd += longerB * bLast[i];
            sum[i] = whole;
        }
        return wholeStart > 0 && wholeEnd > 0 && aStart > 0 && aEnd > 0 && bStart > 0 && bEnd > 0;
    }

    /** The same for two single leaves, which is half of all joins. */
    private static boolean joinLeaves(double[] a, double[] b, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] = a[i] + b[i];
        }
        return Simd.dot(sum, a) > 0 && Simd.dot(sum, b) > 0;
    }

    private void reserve(int height) {
        if (firsts[height].length < dimension) {
            firsts[height] = new double[dimension];
            // A single leaf is its own first, last and sum.
            lasts[height] = height == 0 ? firsts[0] : new double[dimension];
            sums[height] = height == 0 ? firsts[0] : new double[dimension];
        }
    }
}
