package io.zhat.diagnostics;

import io.zhat.simd.PortableMath;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Puts a high R-hat into words: which chains differ from the rest, and how. */
final class Disagreement {
    private static final int MOST_LISTED = 8;

    private Disagreement() {}

    /** Takes the chains as drawn, and the halves of their normal scores: plain, and folded about the median. */
    static String describe(double[][] chains, Sequences bulk, Sequences folded) {
        List<Integer> stuck = IntStream.range(0, chains.length)
                .filter(chain -> Samples.variance(chains[chain]) == 0)
                .boxed()
                .toList();
        if (stuck.size() == 1 && chains.length > 1) {
            return names(stuck) + " never moves from " + number(chains[stuck.get(0)][0], 0);
        }
        if (stuck.size() > 1) {
            return names(stuck) + " never move";
        }
        // A chain that lies apart is also far from the median, so a clear difference in place explains both.
        boolean inSpread = folded.rhat() - 1 > 2 * (bulk.rhat() - 1);
        double[] halves = (inSpread ? folded : bulk).means;
        double[] centres = new double[chains.length];
        double[] drifts = new double[chains.length];
        Arrays.setAll(centres, chain -> (halves[2 * chain] + halves[2 * chain + 1]) / 2);
        Arrays.setAll(drifts, chain -> PortableMath.pow(halves[2 * chain] - halves[2 * chain + 1], 2) / 2);
        if (chains.length == 1 || Samples.mean(drifts) > 2 * Samples.variance(centres)) {
            double most = Samples.max(drifts);
            int chain = IntStream.range(0, chains.length)
                    .filter(c -> drifts[c] == most)
                    .findFirst()
                    .orElse(0);
            int half = chains[chain].length / 2;
            return contrast(
                    "the first half of chain " + (chain + 1),
                    Arrays.copyOf(chains[chain], half),
                    "its second half",
                    Arrays.copyOfRange(chains[chain], half, chains[chain].length),
                    inSpread);
        }
        List<Integer> few = smallerGroup(centres);
        Set<Integer> apart = new HashSet<>(few);
        String rest = chains.length == 2 ? "chain " + (2 - few.get(0)) : "the other chains";
        return contrast(
                names(few), pooled(chains, apart::contains), rest, pooled(chains, c -> !apart.contains(c)), inSpread);
    }

    /** Splits the chains at the widest gap between their centres. */
    static List<Integer> smallerGroup(double[] centres) {
        int[] order = new Ordering().of(centres);
        int cut = 1;
        for (int i = 2; i < order.length; i++) {
            if (centres[order[i]] - centres[order[i - 1]] > centres[order[cut]] - centres[order[cut - 1]]) {
                cut = i;
            }
        }
        IntStream group =
                2 * cut <= order.length ? Arrays.stream(order, 0, cut) : Arrays.stream(order, cut, order.length);
        return group.sorted().boxed().toList();
    }

    private static String contrast(String these, double[] own, String those, double[] other, boolean inSpread) {
        double ownSd = Math.sqrt(Samples.variance(own));
        double otherSd = Math.sqrt(Samples.variance(other));
        if (inSpread) {
            return "the sd is " + number(ownSd, ownSd - otherSd) + " in " + these + " but "
                    + number(otherSd, ownSd - otherSd) + " in " + those;
        }
        double gap = Samples.mean(own) - Samples.mean(other);
        return "the mean is " + number(Samples.mean(own), gap) + " in " + these + " but "
                + number(Samples.mean(other), gap) + " (sd " + number(otherSd, 0) + ") in " + those;
    }

    private static double[] pooled(double[][] chains, IntPredicate member) {
        return Samples.joined(IntStream.range(0, chains.length)
                .filter(member)
                .mapToObj(c -> chains[c])
                .toArray(double[][]::new));
    }

    /** Returns "chain 2" or "chains 1, 2 and 4" for indexes counted from 0. */
    static String names(List<Integer> chains) {
        List<String> words = new ArrayList<>();
        chains.stream().limit(MOST_LISTED).forEach(chain -> words.add(Integer.toString(chain + 1)));
        if (chains.size() > MOST_LISTED) {
            words.add((chains.size() - MOST_LISTED) + " more");
        }
        String last = words.remove(words.size() - 1);
        return words.isEmpty() ? "chain " + last : "chains " + String.join(", ", words) + " and " + last;
    }

    /** Shows three digits, or as many as it takes to see a difference of {@code gap}. */
    static String number(double value, double gap) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        double needed = gap == 0 ? 0 : StrictMath.log10(Math.abs(value / gap)) + 2;
        BigDecimal rounded = new BigDecimal(value, new MathContext(Math.max(3, Math.min(15, (int) needed))));
        return Math.abs(value) >= 1 && Math.abs(value) < 1e9 ? rounded.toPlainString() : rounded.toString();
    }
}
