package io.zhat.draws;

import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.ChainSummariser;
import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Superchains;
import io.zhat.diagnostics.Verdict;
import io.zhat.diagnostics.WeightedSummariser;
import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.task.Runner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Summarises and judges stored draws. The caller's JVM gets a few numbers for each variable and each chain. */
public final class Summaries {
    private Summaries() {}

    /** Weights are not judged here: whoever made them knows whether k-hat applies. */
    public static Diagnosis of(Draws draws, Runner runner) {
        DrawsLayout layout = draws.layout();
        if (draws.count() == 0) {
            throw new BadInputException("some chain has no draws");
        }
        int[] columns = IntStream.range(layout.sampler().size(), layout.width()).toArray();
        List<Summary> variables = ColumnJobs.map(runner, "summarise", draws, columns, Summaries::summariser);
        if (!draws.areChains() || draws.areWeighted()) {
            return new Diagnosis(variables, List.of(), Verdict.ofDraws(variables, layout.variables()));
        }
        List<ChainHealth> chains =
                ColumnJobs.once(runner, "check the chains", draws, near -> new ArrayList<>(health(near)));
        List<Warning> warnings = new ArrayList<>(Verdict.ofChains(variables, layout.variables(), chains));
        int longest = Arrays.stream(draws.stored().lengths()).max().orElseThrow();
        if (longest > chains.get(0).draws()) {
            warnings.add(new Warning(
                    "unequal_chains",
                    "The chains have from " + chains.get(0).draws() + " to " + longest + " draws. Only the first "
                            + chains.get(0).draws() + " of each are summarised. Was the run cut short?",
                    false));
        }
        return new Diagnosis(variables, chains, warnings);
    }

    private static ColumnJobs.ColumnFunction<Summary> summariser(Draws draws) {
        DrawsLayout layout = draws.layout();
        if (draws.areChains() && !draws.areWeighted()) {
            int superchains = draws.kind() == Draws.Kind.CHAINS
                    ? Superchains.count(draws.stored().chains())
                    : 0;
            ChainSummariser summariser = new ChainSummariser(
                    superchains,
                    () -> draws.samplerColumn(ChainSummariser.ACCEPTANCE).orElse(new double[0][]));
            return (column, chains) -> summariser.summarise(layout.columnName(column), chains);
        }
        WeightedSummariser summariser = draws.kind() == Draws.Kind.INDEPENDENT
                ? WeightedSummariser.ofIndependentDraws(draws.logWeights())
                : WeightedSummariser.ofIndependentReplicates(draws.logWeights());
        return (column, chains) -> summariser.summarise(layout.columnName(column), chains);
    }

    private static List<ChainHealth> health(Draws draws) {
        Map<String, double[][]> columns = new HashMap<>();
        List<String> names = draws.layout().sampler();
        // All at once, since each reading opens every file.
        double[][][] all = draws.columns(0, names.size());
        ChainHealth.COLUMNS.stream()
                .filter(names::contains)
                .forEach(name -> columns.put(name, all[names.indexOf(name)]));
        int[] lengths = draws.lengths();
        List<ChainHealth> chains = new ArrayList<>();
        for (int length : lengths) {
            Map<String, double[]> own = new HashMap<>();
            columns.forEach((name, values) -> own.put(name, values[chains.size()]));
            chains.add(ChainHealth.of(length, own, draws.maxDepth()));
        }
        return chains;
    }
}
