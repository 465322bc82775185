package io.zhat.summary;

import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Verdict;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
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
        return of(summaries, room, summary -> true, variable -> 0);
    }

    /**
     * Does the same for a short table. Only diagnostics that are worth a look claim room, and a variable gets rows only
     * when those of a lower {@code rank}, from 0 to 3, have all theirs.
     */
    static int[] byRank(List<Summary> summaries, int room, ToIntFunction<String> rank) {
        return of(
                summaries,
                room,
                s -> s.rhat() > Verdict.RHAT_NOTED
                        || s.essBulk() < Verdict.ESS_NOTED
                        || s.essTail() < Verdict.ESS_NOTED,
                rank);
    }

    private static int[] of(List<Summary> summaries, int room, Predicate<Summary> noted, ToIntFunction<String> rank) {
        if (summaries.size() <= room) {
            return IntStream.range(0, summaries.size()).toArray();
        }
        BitSet chosen = new BitSet();
        Stream.concat(
                        worst(summaries, room / 6, Summary::rhat),
                        worst(summaries, room / 6, s -> -(s.essTail() < s.essBulk() ? s.essTail() : s.essBulk())))
                .filter(i -> noted.test(summaries.get(i)))
                .forEach(chosen::set);

        // Each key holds the rank, the element's turn within its variable, and its position, in 2, 30 and 31 bits.
        Map<String, Integer> seen = new HashMap<>();
        long[] keys = new long[summaries.size()];
        Arrays.setAll(keys, i -> {
            String variable = summaries.get(i).variable();
            return (long) rank.applyAsInt(variable) << 61 | (long) seen.merge(variable, 1, Integer::sum) << 31 | i;
        });
        Arrays.stream(keys)
                .sorted()
                .mapToInt(key -> (int) (key & Integer.MAX_VALUE))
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
