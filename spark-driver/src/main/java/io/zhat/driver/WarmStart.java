package io.zhat.driver;

import io.zhat.chains.SavedChain;
import io.zhat.diagnostics.Summary;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunRecord;
import io.zhat.folder.StateFiles;
import io.zhat.folder.StoredRun;
import io.zhat.mcmc.Method;
import io.zhat.methods.StartsFromDraws;
import io.zhat.model.BadInputException;
import io.zhat.spec.EarlierTuning;
import io.zhat.spec.Family;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.store.Locations;
import io.zhat.summary.SummaryJson;
import io.zhat.task.ThreadRunner;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What a new run takes from a finished one by {@code --init RUN} and {@code --metric RUN}. */
public final class WarmStart {
    private WarmStart() {}

    /** Returns some of the run's draws, or the mode that it found. */
    public static List<StartingValues> starts(String name, Locations locations) {
        StoredRun run = StoredRun.finished(RunFolder.open(locations.resolve(name)));
        if (run.folder().record().specification().family() != Family.LAPLACE) {
            return StartsFromDraws.of(name, run.draws(), ThreadRunner.onAllCores());
        }
        return List.of(new StartingValues(
                name,
                SummaryJson.read(run.result().path("variables")).stream()
                        .collect(Collectors.groupingBy(
                                Summary::variable,
                                TreeMap::new,
                                Collectors.mapping(Summary::mean, Collectors.toList())))));
    }

    /** Returns what the warm-up of the run's first chain learnt. */
    public static EarlierTuning tuning(String name, Locations locations) {
        StoredRun run = StoredRun.finished(RunFolder.open(locations.resolve(name)));
        RunRecord record = run.folder().record();
        Specification earlier = record.specification();
        if (earlier.find(Settings.TUNING).isPresent()) {
            return earlier.get(Settings.TUNING);
        }
        boolean steered = run.result().at("/rows/approach").asText().equals("surrogate");
        if (Method.named(earlier.method()).filter(Method::hasTrajectories).isEmpty() || steered) {
            throw new BadInputException(
                    name + " has no metric to take: only nuts and hmc learn one, on rows that are not sharded");
        }
        SavedChain chain = run.marks().get().stream()
                .findFirst()
                .map(mark -> SavedChain.read(new StateFiles(run.folder().location()).read(mark.state())))
                .orElseThrow(() -> new BadInputException(name + " has lost its checkpoints, which held its metric"));
        return EarlierTuning.of(name, earlier, chain.warmup().inverseMetric().length, chain.chain());
    }
}
