package io.zhat.cli;

import io.zhat.driver.FolderRun;
import io.zhat.laplace.Approximation;
import io.zhat.run.LogEvidence;
import io.zhat.run.RunResult;
import io.zhat.spec.Goal;
import io.zhat.stan.data.Labels;
import io.zhat.summary.SummaryTable;
import io.zhat.summary.TextTable;
import io.zhat.task.Work;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;

/** A run's result as people read it in a terminal. */
final class ResultText {
    private static final int MODES_SHOWN = 40;

    private ResultText() {}

    static void print(FolderRun.Finished run, double seconds, PrintStream out) {
        RunResult result = run.result();
        out.println(result.find(Approximation.class)
                .map(found -> modes(found, run.labels()))
                .orElseGet(() -> SummaryTable.render(
                        result.variables(),
                        run.variables(),
                        result.specification().command() == Goal.PREDICT,
                        run.labels())));
        result.notes().forEach(out::println);
        result.find(LogEvidence.class).ifPresent(evidence -> out.printf("%n%s%n", evidence(evidence)));
        Work work = result.work();
        String invalid = work.invalid() == 0
                ? ""
                : String.format(Locale.ROOT, " (%,d gave NaN and were rejected)", work.invalid());
        out.printf(
                Locale.ROOT,
                "%,d evaluations%s took %.2f s, of %.1f s in all.%n",
                work.evaluations(),
                invalid,
                result.computeSeconds(),
                seconds);
        out.println("Seed " + result.specification().seed() + ". The run is in "
                + result.fields().get("run") + (run.hasReport() ? ", with report.html" : ""));
    }

    private static String evidence(LogEvidence evidence) {
        String headline = String.format("%s (%s)%n", logZ(evidence), evidence.method());
        if (evidence.normalised()) {
            return headline
                    + String.format(Locale.ROOT, "That includes %.4f, which normalises the prior.%n", evidence.shift());
        }
        return evidence.pending().isEmpty()
                ? headline
                : headline + String.format("With the prior normalised, %s%n", logZ(evidence.corrected()));
    }

    private static String logZ(LogEvidence evidence) {
        int decimals = TextTable.decimalsOfError(evidence.se());
        return "log Z = " + TextTable.number(evidence.logZ(), decimals) + ", standard error "
                + TextTable.number(evidence.se(), decimals);
    }

    private static String modes(Approximation found, Labels labels) {
        TextTable table = new TextTable(List.of("name", "mode", "sd"));
        int size = found.names().size();
        for (int i = 0; i < Math.min(size, MODES_SHOWN); i++) {
            int decimals = TextTable.decimalsOfError(found.sd(i) / 100);
            table.add(List.of(
                    labels.applyTo(found.names().get(i)),
                    TextTable.number(found.mode()[i], decimals),
                    TextTable.number(found.sd(i), decimals)));
        }
        return table.render() + (size > MODES_SHOWN ? "and " + (size - MODES_SHOWN) + " more in result.json\n" : "");
    }
}
