package io.zhat.summary;

import io.zhat.diagnostics.Summary;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses which variables to show where there is no room for all. */
public final class Selection {
    private Selection() {}

    /**
     * Returns the positions of at most {@code room} summaries, ascending. A third of the room goes to the worst R-hats
     * and effective sample sizes. The rest is dealt to the variables in turn, so that a scalar is not crowded out.
     */
    public static int[] of(List<Summary> summaries, int room) {
        if (summaries.size() <= room) {
            return IntStream.range(0, summaries.size()).toArray();
        }
        BitSet chosen = new BitSet();
        worst(summaries, room / 6, Summary::rhat).forEach(chosen::set);
        worst(summaries, room / 6, s -> -(s.essTail() < s.essBulk() ? s.essTail() : s.essBulk()))
                .forEach(chosen::set);
        Map<String, Integer> seen = new HashMap<>();
        long[] turns = new long[summaries.size()];
        Arrays.setAll(turns, i -> (long) seen.merge(summaries.get(i).variable(), 1, Integer::sum) << Integer.SIZE | i);
        Arrays.stream(turns)
                .sorted()
                .mapToInt(turn -> (int) turn)
                .filter(i -> !chosen.get(i))
                .limit((long) room - chosen.cardinality())
                .forEach(chosen::set);
        return chosen.stream().toArray();
    }

    private static Stream<Integer> worst(List<Summary> summaries, int count, ToDoubleFunction<Summary> badness) {
        double[] scores = summaries.stream()
                .mapToDouble(s -> s.varies() ? badness.applyAsDouble(s) : Double.NaN)
                .toArray();
        PriorityQueue<Integer> worst = new PriorityQueue<>(Comparator.comparingDouble(i -> scores[i]));
        for (int i = 0; i < scores.length; i++) {
            if (!Double.isNaN(scores[i]) && worst.add(i) && worst.size() > count) {
                worst.remove();
            }
        }
        return worst.stream();
    }
}
