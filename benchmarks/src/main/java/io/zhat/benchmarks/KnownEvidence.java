package io.zhat.benchmarks;

import io.zhat.api.Evidence;
import io.zhat.api.Zhat;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import java.util.Locale;

/**
 * Estimates log Z of generated problems, and counts the reliable estimates and those among them that are wrong. The
 * arguments are the number of problems [200], their seed [1], the method [auto] and the first problem's index [0].
 */
public final class KnownEvidence {
    private static final double TARGET_SE = 0.05;

    /** A right estimate is this many standard errors off once in 16,000 times. */
    private static final double WRONG = 4;

    private KnownEvidence() {}

    public static void main(String[] arguments) {
        int count = Integer.parseInt(argument(arguments, 0, "200"));
        long seed = Long.parseLong(argument(arguments, 1, "1"));
        Evidence.Method method =
                Evidence.Method.valueOf(argument(arguments, 2, "auto").toUpperCase(Locale.ROOT));
        int first = Integer.parseInt(argument(arguments, 3, "0"));
        int reliable = 0;
        int wrong = 0;
        double worst = 0;
        for (int index = first; index < first + count; index++) {
            GeneratedProblem problem = GeneratedProblem.of(seed, index);
            Evidence evidence = Zhat.onThreads()
                    .withSeed(RandomStream.deriveSeed(seed, "estimate", index))
                    .evidence(problem.model().compile(), method, TARGET_SE);
            double error = evidence.logZ().value() - problem.logZ();
            double score = Math.abs(error) / evidence.logZ().standardError();
            String verdict = !evidence.isReliable() ? "unreliable" : score <= WRONG ? "right" : "WRONG";
            if (evidence.isReliable()) {
                reliable++;
                wrong += score <= WRONG ? 0 : 1;
                worst = Math.max(worst, score);
            }
            System.out.printf(
                    Locale.ROOT,
                    "%3d %-10s error %+8.4f, se %.4f, %-10s %,11d evaluations  %s %s%n",
                    index,
                    verdict,
                    error,
                    evidence.logZ().standardError(),
                    evidence.method().name().toLowerCase(Locale.ROOT),
                    evidence.evaluations(),
                    problem.description(),
                    evidence.warnings().stream().map(Warning::code).toList());
        }
        System.out.printf(
                Locale.ROOT,
                "%d problems: %d reliable, of which %d wrong by four errors; the worst is %.1f errors off%n",
                count,
                reliable,
                wrong,
                worst);
    }

    private static String argument(String[] arguments, int index, String otherwise) {
        return index < arguments.length ? arguments[index] : otherwise;
    }
}
