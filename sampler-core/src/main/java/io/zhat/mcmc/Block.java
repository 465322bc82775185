package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.model.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Some of a model's unconstrained coordinates, counted from 0, and how a Gibbs sweep updates them given the rest. Chains
 * share a block, so the functions in it keep no state.
 */
public final class Block implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Draws from an exact conditional distribution. */
    @FunctionalInterface
    public interface Conditional extends Serializable {
        /** Overwrites the block's coordinates of {@code point} with a draw given all the others. */
        void draw(double[] point, UniformRandomProvider random);
    }

    /** A parameter of a conditional distribution. */
    @FunctionalInterface
    public interface Moment extends Serializable {
        /** Returns its value, which must not depend on the coordinate that is being drawn. */
        double at(double[] point);
    }

    private final int[] coordinates;
    private final Kernel.Factory update;
    /** The values that the coordinates take, or an empty range if they are real. */
    private final int lowest;

    private final int highest;

    private Block(int[] coordinates, Kernel.Factory update, int lowest, int highest) {
        if (coordinates.length == 0 || Arrays.stream(coordinates).distinct().count() < coordinates.length) {
            throw new BadInputException(
                    "a block needs one or more different coordinates, not " + Arrays.toString(coordinates));
        }
        this.coordinates = coordinates.clone();
        this.update = update;
        this.lowest = lowest;
        this.highest = highest;
    }

    /** Returns a block of real coordinates that are drawn exactly. */
    public static Block exact(Conditional conditional, int... coordinates) {
        return new Block(coordinates, drawing(conditional), 0, -1);
    }

    /** Returns a block of whole numbers that are drawn exactly, and start between the two bounds, both included. */
    public static Block discrete(int lowest, int highest, Conditional conditional, int... coordinates) {
        checkRange(lowest, highest);
        return new Block(coordinates, drawing(conditional), lowest, highest);
    }

    /** Returns a block of whole numbers, each drawn by evaluating the density at every value between the bounds. */
    public static Block enumerated(int lowest, int highest, int... coordinates) {
        checkRange(lowest, highest);
        int[] own = coordinates.clone();
        return new Block(
                own, (target, settings) -> new Enumeration(target.density(), own, lowest, highest), lowest, highest);
    }

    /**
     * Returns a block of one coordinate whose conditional is normal, with over-relaxation (Adler 1981).
     *
     * @param relaxation strictly between -1 and 1: 0 is a plain draw, and near -1 each draw lands opposite the last, which
     *     suppresses the random walk along a narrow ridge
     */
    public static Block normal(int coordinate, Moment mean, Moment sd, double relaxation) {
        if (!(Math.abs(relaxation) < 1)) {
            throw new BadInputException("over-relaxation must lie strictly between -1 and 1, not " + relaxation);
        }
        double noise = Math.sqrt(1 - relaxation * relaxation);
        Kernel.Factory update = (target, settings) -> (position, random, report) -> {
            double[] point = position.point();
            double centre = mean.at(point);
            point[coordinate] =
                    centre + relaxation * (point[coordinate] - centre) + noise * sd.at(point) * random.nextNormal();
            position.forgetLogDensity();
        };
        return new Block(new int[] {coordinate}, update, 0, -1);
    }

    /** Returns a block with a kernel of its own, which sees only these coordinates and adapts in the chain's warm-up. */
    @Internal
    public static Block of(ChainSettings kernel, int... coordinates) {
        return new Block(coordinates, new OwnKernel(kernel, coordinates.clone()), 0, -1);
    }

    boolean usesGradient() {
        return update.usesGradient();
    }

    IntStream coordinates() {
        return Arrays.stream(coordinates);
    }

    /** Returns a kernel on the whole point, which may find the log density forgotten and may leave it so. */
    Kernel newKernel(Target target, ChainSettings settings) {
        return update.create(target, settings);
    }

    void disperse(double[] point, UniformRandomProvider random) {
        if (lowest <= highest) {
            coordinates().forEach(i -> point[i] = (double) random.nextLong(lowest, highest + 1L));
        }
    }

    private static Kernel.Factory drawing(Conditional conditional) {
        return (target, settings) -> (position, random, report) -> {
            conditional.draw(position.point(), random);
            position.forgetLogDensity();
        };
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record OwnKernel(ChainSettings settings, int[] coordinates) implements Kernel.Factory {
        @Override
        public Kernel create(Target target, ChainSettings chain) {
            OptionalInt warmup = chain.warmup();
            return new BlockKernel(
                    target, warmup.isPresent() ? settings.withWarmup(warmup.getAsInt()) : settings, coordinates);
        }

        @Override
        public boolean usesGradient() {
            return settings.kernel().usesGradient();
        }
    }

    private static void checkRange(int lowest, int highest) {
        if (lowest > highest) {
            throw new BadInputException("a discrete block has no values from " + lowest + " to " + highest);
        }
    }
}
