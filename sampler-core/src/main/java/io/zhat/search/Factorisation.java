package io.zhat.search;

import io.zhat.derivative.NumericGradient;
import io.zhat.importance.CoordinateBlock;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.optimize.Lbfgs;
import io.zhat.pilot.PilotJobs;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds blocks of coordinates that choose between their modes independently, so that the modes need no list. */
final class Factorisation {
    /** A coordinate switches if some mode has it so many of its widths from the heaviest. */
    private static final double SWITCH = 3;

    /** One coordinate depends on another if a move of that one shifts its conditional mode by this many widths. */
    private static final double DEPENDENT = 0.5;

    /** The heaviest show every choice that has mass. */
    private static final int MODES_COMPARED = 256;

    private static final Codec<Partition> CODEC = new Codec<>(
            (partition, out) -> out.writeList(partition.blocks(), block -> block.write(out)),
            in -> new Partition(in.readList(() -> CoordinateBlock.read(in))));

    private record Partition(List<CoordinateBlock> blocks) implements Serializable {}

    private Factorisation() {}

    /** Returns an empty catalogue with a block for each independent choice, if there are two or more. */
    static Optional<Catalogue> of(PilotJobs jobs, List<Mode> peaks) {
        Mode best = peaks.get(0);
        double[] anchor = best.top();
        List<double[]> tops =
                peaks.stream().limit(MODES_COMPARED).map(Mode::top).toList();
        return jobs.runOne("factorisation", CODEC, (model, index, random) -> partition(model, best, tops))
                .map(partition -> Catalogue.empty(partition.blocks(), anchor, best.logDensity()));
    }

    private static Optional<Partition> partition(Model model, Mode best, List<double[]> tops) {
        Density density = model.hasGradient() ? model.newDensity() : new NumericGradient(model.newDensity());
        int dimension = model.dimension();
        double[] anchor = best.top();
        double[] widths = new Curvature(density, dimension).widths(new Lbfgs(density, anchor));
        int[] labels = IntStream.range(0, dimension).toArray();
        BitSet switching = new BitSet();
        double[] gradient = new double[dimension];
        for (int i = 0; i < dimension; i++) {
            double[] moved = anchor.clone();
            moved[i] += widths[i];
            for (double[] top : tops) {
                moved[i] = Math.abs(top[i] - anchor[i]) > Math.abs(moved[i] - anchor[i]) ? top[i] : moved[i];
            }
            switching.set(i, Math.abs(moved[i] - anchor[i]) > SWITCH * widths[i]);
            if (!Double.isFinite(density.logDensity(moved, gradient))) {
                return Optional.empty();
            }
            for (int j = 0; j < dimension; j++) {
                if (!(Math.abs(gradient[j]) * widths[j] < DEPENDENT)) {
                    join(labels, labels[i], labels[j]);
                }
            }
        }
        Set<Integer> choices = switching.stream().mapToObj(i -> labels[i]).collect(Collectors.toSet());
        // Coordinates that have no choice to make keep their weak dependence, in one block.
        Map<Integer, List<Integer>> blocks = IntStream.range(0, dimension)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> choices.contains(labels[i]) ? labels[i] : -1, TreeMap::new, Collectors.toList()));
        return choices.size() < 2
                ? Optional.empty()
                : Optional.of(new Partition(blocks.values().stream()
                        .map(block -> new CoordinateBlock(
                                block.stream().mapToInt(Integer::intValue).toArray()))
                        .toList()));
    }

    private static void join(int[] labels, int kept, int replaced) {
        if (kept != replaced) {
            Arrays.setAll(labels, i -> labels[i] == replaced ? kept : labels[i]);
        }
    }
}
