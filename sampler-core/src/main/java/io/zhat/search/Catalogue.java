package io.zhat.search;

import io.zhat.importance.CoordinateBlock;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Mixture;
import io.zhat.importance.Reference;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The modes found so far. Where the log density is a sum over blocks of coordinates, each block has a list of its own,
 * and any choice of one mode from each is a mode of the whole. Otherwise there is one block.
 *
 * @param anchor where the other coordinates stand while a block's modes are measured
 * @param anchorLogDensity the height there; it cancels if there is one block
 * @param modes for each block, heaviest first
 */
@SuppressWarnings("ArrayRecordComponent")
record Catalogue(List<CoordinateBlock> blocks, double[] anchor, double anchorLogDensity, List<List<Mode>> modes)
        implements Serializable {
    /** A proposal holds this many modes, whatever Laplace's method says of their mass, and any more that have this share. */
    private static final int ALWAYS_PROPOSED = 64;

    private static final double PROPOSED_SHARE = 1e-5;

    static Catalogue empty(int dimension) {
        return empty(List.of(CoordinateBlock.all(dimension)), new double[dimension], 0);
    }

    static Catalogue empty(List<CoordinateBlock> blocks, double[] anchor, double anchorLogDensity) {
        return new Catalogue(blocks, anchor, anchorLogDensity, Collections.nCopies(blocks.size(), List.of()));
    }

    List<ModeSet> newSets() {
        return IntStream.range(0, blocks.size())
                .mapToObj(b -> new ModeSet(blocks.get(b).size(), modes.get(b)))
                .toList();
    }

    Catalogue with(List<Findings> tasks) {
        List<ModeSet> sets = newSets();
        for (Findings task : tasks) {
            for (int b = 0; b < sets.size(); b++) {
                sets.get(b).apply(task.changes().get(b), task.search());
            }
        }
        return new Catalogue(
                blocks,
                anchor,
                anchorLogDensity,
                sets.stream().map(ModeSet::kept).toList());
    }

    /** Returns the isolated modes of a block that may hold mass, heaviest first. */
    List<Mode> peaks(int block) {
        return heavy(block).stream().filter(Mode::isolated).toList();
    }

    /** Leaves out those that are listed only because one search knows no better. */
    private List<Mode> heavy(int block) {
        List<Mode> all = modes.get(block);
        double least = all.isEmpty()
                ? 0
                : all.get(0).logMass()
                        - SearchThresholds.keptLogMass(blocks.get(block).size());
        return all.stream().takeWhile(mode -> mode.logMass() > least).toList();
    }

    /** Returns the number of isolated modes of the whole. */
    double count() {
        return IntStream.range(0, blocks.size())
                .mapToDouble(b -> peaks(b).size())
                .reduce(1, (a, b) -> a * b);
    }

    /** Returns the log of the mass of all isolated modes, up to a constant of the blocks. */
    double logMass() {
        return IntStream.range(0, blocks.size())
                .mapToDouble(b -> peaks(b).stream().mapToDouble(Mode::logMass).reduce(LogSpace.ZERO, LogSpace::add))
                .sum();
    }

    /** Returns the share of the mass that only one search found. A list that is full may have dropped as much again as its tail holds. */
    double unsharedMass() {
        double unshared = 0;
        for (int b = 0; b < blocks.size(); b++) {
            List<Mode> peaks = peaks(b);
            double[] shares = Mode.shares(peaks);
            for (int k = 0; k < shares.length; k++) {
                unshared += peaks.get(k).wasFoundByBoth() ? 0 : shares[k];
            }
            if (shares.length == SearchThresholds.mostModes(blocks.get(b).size())) {
                unshared += shares.length * shares[shares.length - 1];
            }
        }
        return Math.min(1, unshared);
    }

    /** Returns the largest share that any mode has which only one search found. */
    double heaviestUnshared() {
        return IntStream.range(0, blocks.size())
                .mapToObj(this::peaks)
                .flatMapToDouble(peaks -> {
                    double[] shares = Mode.shares(peaks);
                    return IntStream.range(0, shares.length)
                            .filter(k -> !peaks.get(k).wasFoundByBoth())
                            .mapToDouble(k -> shares[k]);
                })
                .max()
                .orElse(0);
    }

    /** Returns the normal approximations, each with the mass that Laplace's method gives it; absent if a block has none. */
    Optional<Reference> laplace() {
        return count() == 0
                ? Optional.empty()
                : Optional.of(new Reference(
                        blocks,
                        IntStream.range(0, blocks.size())
                                .mapToObj(b -> mixture(peaks(b)))
                                .toList(),
                        0));
    }

    /** Returns the top of each mode that one of the searches has found, with the other blocks at the anchor. */
    List<double[]> topsFoundBy(int search) {
        return tops(b ->
                modes.get(b).stream().filter(mode -> mode.wasFoundBy(search)).toList());
    }

    /** Returns those of all modes that may hold mass. */
    List<double[]> tops() {
        return tops(this::heavy);
    }

    private List<double[]> tops(IntFunction<List<Mode>> ofBlock) {
        return IntStream.range(0, blocks.size())
                .boxed()
                .flatMap(b ->
                        ofBlock.apply(b).stream().map(mode -> blocks.get(b).scatter(mode.top(), anchor.clone())))
                .toList();
    }

    private static Mixture mixture(List<Mode> peaks) {
        double[] shares = Mode.shares(peaks);
        int size = (int) Math.max(
                Math.min(shares.length, ALWAYS_PROPOSED),
                Arrays.stream(shares).filter(share -> share > PROPOSED_SHARE).count());
        return Mixture.of(peaks.stream().limit(size).map(Mode::shape).toList(), Arrays.copyOf(shares, size));
    }
}
