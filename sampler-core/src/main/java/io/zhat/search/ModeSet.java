package io.zhat.search;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Whitening;
import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Distinct modes, the known ones first and then others in the order in which they were found. For one thread. */
final class ModeSet {
    /** An optimum that is higher than a mode by more than this is another mode, however near: a spike on its slope. */
    private static final double HIGHER = 0.1;

    /** A ridge has points without end, and a few of them are enough to start chains from. */
    private static final int MOST_RIDGE_POINTS = 32;

    private final int dimension;
    private final List<Mode> known;
    private final List<Mode> modes;
    private final Map<Integer, Whitening> maps = new HashMap<>();
    private final double[] noise;
    /** The log mass of each search's heaviest mode. The one that lags keeps its own, for it has nowhere else to set out from. */
    private final double[] heaviest = {LogSpace.ZERO, LogSpace.ZERO};

    /**
     * What one task added to a set.
     *
     * @param reached the indexes of known modes that its search had not found before
     * @param added new modes
     */
    record Changes(List<Integer> reached, List<Mode> added) implements Serializable {
        void write(StateWriter out) {
            out.writeList(reached, out::writeInt);
            out.writeList(added, mode -> mode.write(out));
        }

        static Changes read(StateReader in) {
            return new Changes(in.readList(in::readInt), in.readList(() -> Mode.read(in)));
        }
    }

    ModeSet(int dimension, List<Mode> known) {
        this.dimension = dimension;
        this.known = known;
        modes = new ArrayList<>(known);
        noise = new double[dimension];
        known.forEach(this::weigh);
    }

    /** Returns the mode at whose top an optimiser has stopped, if it is here, and notes who found it. */
    Optional<Mode> credit(double[] point, double logDensity, int finders) {
        for (int k = 0; k < modes.size(); k++) {
            double below = modes.get(k).logDensity() - logDensity;
            if (below > -HIGHER && below < coreSize() && squaredDistance(k, point) < coreSize()) {
                modes.set(k, weigh(modes.get(k).alsoFoundBy(finders)));
                return Optional.of(modes.get(k));
            }
        }
        return Optional.empty();
    }

    /** Adds a mode, unless it and another each lie in the core of the other. Returns whether it was new. */
    boolean add(Mode mode) {
        Whitening own = new Whitening(mode.shape());
        for (int k = 0; k < modes.size(); k++) {
            Mode other = modes.get(k);
            if (Math.abs(other.logDensity() - mode.logDensity()) < coreSize()
                    && squaredDistance(own, other.top()) < coreSize()
                    && squaredDistance(k, mode.top()) < coreSize()) {
                modes.set(k, weigh((mode.isolated() ? other.asIsolated() : other).alsoFoundBy(mode.finders())));
                return false;
            }
        }
        modes.add(weigh(mode));
        return true;
    }

    /** Returns whether a search would keep a mode of this log mass. */
    boolean wouldKeep(double logMass, int search) {
        return logMass > heaviest[search] - SearchThresholds.keptLogMass(dimension);
    }

    private boolean keeps(Mode mode) {
        return IntStream.range(0, heaviest.length)
                .anyMatch(search -> mode.wasFoundBy(search) && wouldKeep(mode.logMass(), search));
    }

    private Mode weigh(Mode mode) {
        Arrays.setAll(
                heaviest,
                search -> mode.wasFoundBy(search) ? Math.max(heaviest[search], mode.logMass()) : heaviest[search]);
        return mode;
    }

    boolean hasPeakAbove(double logDensity) {
        return modes.stream().anyMatch(mode -> mode.isolated() && mode.logDensity() > logDensity);
    }

    /** Returns whether an optimiser that started away from the top of a mode came back to it. */
    boolean isInCore(Mode mode, double[] point) {
        return squaredDistance(new Whitening(mode.shape()), point) < coreSize() / 10;
    }

    /** Returns the log density at a point if the normal approximations of the modes were exact. */
    double predicted(double[] point) {
        return IntStream.range(0, modes.size())
                .mapToDouble(k -> modes.get(k).logDensity() - 0.5 * squaredDistance(k, point))
                .max()
                .orElse(LogSpace.ZERO);
    }

    /** Returns the modes that may hold mass, as far as either search knows, heaviest first. */
    List<Mode> kept() {
        List<Mode> sorted = modes.stream()
                .filter(this::keeps)
                .sorted(Comparator.comparingDouble(mode -> -mode.logMass()))
                .toList();
        return Stream.concat(
                        sorted.stream().filter(Mode::isolated).limit(SearchThresholds.mostModes(dimension)),
                        sorted.stream().filter(mode -> !mode.isolated()).limit(MOST_RIDGE_POINTS))
                .sorted(Comparator.comparingDouble(mode -> -mode.logMass()))
                .toList();
    }

    Changes changes() {
        return new Changes(
                IntStream.range(0, known.size())
                        .filter(k -> modes.get(k).finders() != known.get(k).finders())
                        .boxed()
                        .toList(),
                new ModeSet(dimension, modes.subList(known.size(), modes.size()))
                        .kept().stream().filter(this::keeps).toList());
    }

    /** Takes over what a task of one of the two searches did to a set with the same known modes. */
    void apply(Changes changes, int search) {
        changes.reached().forEach(k -> modes.set(k, weigh(modes.get(k).alsoFoundBy(1 << search))));
        changes.added().forEach(this::add);
    }

    /** Returns the squared radius of a mode's core, in its own widths. Optimisers stop less exactly in many dimensions. */
    private double coreSize() {
        return 1 + 0.1 * dimension;
    }

    private double squaredDistance(int k, double[] point) {
        return squaredDistance(
                maps.computeIfAbsent(k, index -> new Whitening(modes.get(index).shape())), point);
    }

    private double squaredDistance(Whitening map, double[] point) {
        map.whiten(point, noise);
        return Simd.dot(noise, noise);
    }
}
