package io.zhat.diagnostics;

import io.zhat.Internal;
import io.zhat.model.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The warnings on why chains disagree. Parameters whose labels are arbitrary come sorted within each draw, and so are the
 * same under every labelling.
 *
 * @param summaries of the parameters' elements
 * @param columns their draws, by [element][chain][draw]
 * @param permuted the parameters whose labels are arbitrary, if any
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Modes(List<Summary> summaries, double[][][] columns, List<String> permuted, int labels) {
    /** Chains with so many effective draws each would have an R-hat near 1.01, if they were in one mode. */
    private static final double OWN_ESS = 50;
    /** Chance does not take such chains this far. */
    private static final double APART = 1.1;

    /** Returns whether the warnings say that chains disagree too much to be used. */
    public static boolean disagree(List<Warning> warnings) {
        return warnings.stream()
                .anyMatch(warning -> warning.unreliable() && warning.code().endsWith("rhat"));
    }

    public List<Warning> warnings(List<ChainHealth> chains) {
        return Stream.concat(labelSwitching(chains).stream(), separateModes().stream())
                .toList();
    }

    /** It leaves the result unreliable, since the summaries of the permuted parameters mix labellings by chance. */
    private Optional<Warning> labelSwitching(List<ChainHealth> chains) {
        if (permuted.isEmpty() || disagree(Verdict.ofChains(summaries, List.of(), chains))) {
            return Optional.empty();
        }
        double rhat = summaries.stream()
                .mapToDouble(Summary::rhat)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
        double ess = summaries.stream()
                .mapToDouble(Summary::essBulk)
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
        String names = String.join(", ", permuted);
        return Optional.of(new Warning(
                "label_switching",
                "The chains differ only in their labels: the density is the same however the " + labels
                        + " components are numbered in " + names
                        + ". With each of those sorted in every draw, the chains"
                        + " agree: R-hat is at most " + Verdict.fixed(rhat, 3) + ", and the bulk ESS at least "
                        + Verdict.fixed(ess, 0) + ". So judge a quantity that does not depend on the labels, such as a"
                        + " prediction, by its own R-hat and ESS. Do not use the summaries of " + names
                        + ". To get those, declare one parameter that tells the components apart as ordered.",
                true));
    }

    private Optional<Warning> separateModes() {
        ChainSummariser summariser = new ChainSummariser();
        return IntStream.range(0, columns.length)
                .filter(i -> summaries.get(i).rhat() > APART)
                .boxed()
                .max((i, j) ->
                        Double.compare(summaries.get(i).rhat(), summaries.get(j).rhat()))
                .filter(i -> Arrays.stream(columns[i])
                        .allMatch(chain ->
                                summariser.summarise("", new double[][] {chain}).essBulk() >= OWN_ESS))
                .map(summaries::get)
                .map(worst -> new Warning(
                        "multiple_modes",
                        "The chains sit in different modes"
                                + (permuted.contains(worst.variable())
                                        ? ", even with the elements of " + worst.variable() + " sorted in every draw"
                                        : "")
                                + ". Each mixes well by itself, but R-hat is " + Verdict.fixed(worst.rhat(), 3)
                                + " for "
                                + worst.name() + (worst.disagreement().isEmpty() ? "" : ": " + worst.disagreement())
                                + ". More draws will not tell how much mass each mode has. " + Verdict.TEMPERING,
                        true));
    }
}
