package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.folder.FolderStore;
import io.zhat.folder.RunWriter;
import io.zhat.run.Checkpoint;
import io.zhat.run.Monitor;
import io.zhat.run.SavedState;
import io.zhat.run.TaskStore;
import io.zhat.state.StateWriter;
import io.zhat.store.FolderLock;
import io.zhat.store.Gate;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import io.zhat.store.ObjectStore;
import io.zhat.summary.MadeRun;
import io.zhat.task.ThreadRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs on a stand-in for an object store. {@code -Dzhat.everyMoment=true} pauses drivers at each of their requests. */
class ObjectStoreTest {
    private static final Gate GATE = ObjectStore.Gated.GATE;
    private static final int SEEDED_MOMENTS = 7;

    @TempDir
    Path folder;

    private Path model() throws IOException {
        return Files.writeString(folder.resolve("coin.stan"), SampleCommandTest.COIN);
    }

    /** No successor can make a deletion fail, so a pause before any that hits the top of the folder is always tried. */
    @ParameterizedTest
    @EnumSource(Takeover.First.class)
    void aDriverThatWasOvertakenChangesNothingWhenItWakes(Takeover.First first) throws Exception {
        Takeover takeover = new Takeover(
                model(), GATE, "gated://" + folder + "/", ObjectStore.uri(folder) + "/", ObjectStore.SETTINGS);
        int moments = takeover.moments(first);
        List<String> requests = GATE.requests()
                .subList(GATE.requests().size() - moments, GATE.requests().size());
        Set<Integer> seeded =
                new SplittableRandom(1).ints(SEEDED_MOMENTS, 0, moments).boxed().collect(Collectors.toSet());
        for (int moment = 0; moment < moments; moment++) {
            if (Boolean.getBoolean("zhat.everyMoment") || requests.get(moment).matches("DELETE .*\\.(json|csv)")) {
                takeover.assertHarmless(first, moment, true);
                takeover.assertHarmless(first, moment, false);
            } else if (seeded.contains(moment)) {
                takeover.assertHarmless(first, moment, moment % 2 == 0);
            }
        }
    }

    @Test
    void aMasterThatThisSparkLacksIsRefusedBeforeTheFolderIsMade() throws IOException {
        Path run = folder.resolve("run");
        assertThat(Zhat.refusal("sample", model(), "--master", "yarn", "--out", run))
                .contains("spark-submit", "conf/yarn.conf");
        assertThat(run).doesNotExist();
    }

    @Test
    void aLivingDriverKeepsOthersOutAndADeadOneDoesNot() throws IOException {
        Map<String, String> settings = Map.of("spark.hadoop.fs.objects.impl", ObjectStore.class.getName());
        Map<String, String> quick = new HashMap<>(settings);
        quick.put("spark.hadoop.zhat.lease.seconds", "0.05");
        Location holder = Locations.of(quick).resolve(ObjectStore.uri(folder));
        // Its patience is 15 s, so it fails to see a heartbeat only if the holder's thread stalls for as long.
        Location newcomer = Locations.of(settings).resolve(ObjectStore.uri(folder));
        try (FolderLock lock = holder.tryLock().orElseThrow()) {
            assertThat(newcomer.tryLock()).isEmpty();
            lock.folder().checkLock();
        }
        assertThat(folder.resolve(FolderLock.NAME)).isEmptyDirectory();
        Files.writeString(folder.resolve(FolderLock.NAME).resolve("dead"), "7");
        holder.tryLock().orElseThrow().close();
        assertThat(folder.resolve(FolderLock.NAME)).isEmptyDirectory();
    }

    @Test
    void theDriversRequestsForASegmentAreTheSameForAnyNumberOfTasks() {
        assertThat(driversRequests(40)).isEqualTo(driversRequests(2)).isBetween(5L, 10L);
    }

    /** Counts them for the fifth segment, when there are states to delete. */
    private long driversRequests(int tasks) {
        Location run = Locations.of(Map.of("spark.hadoop.fs.gated.impl", ObjectStore.Gated.class.getName()))
                .resolve("gated://" + folder.resolve("run-" + tasks));
        ThreadRunner runner = new ThreadRunner(2);
        try (RunWriter writer = RunWriter.create(run, false, MadeRun.record("model.stan", 1, List.of()), Map.of())) {
            FolderStore store = new FolderStore(writer.folder(), runner, Monitor.NONE, 1);
            for (int segment = 0; segment < 5; segment++) {
                GATE.reset();
                store.commit(new States(store.write(runner, "segment", tasks, (task, out) -> {
                    try (TaskStore.StateSink states = out.states()) {
                        return states.add(new byte[] {1});
                    }
                })));
            }
            long requests = GATE.requestsOf(Thread.currentThread());
            assertThat(run.child("checkpoints").names().stream().filter(name -> name.endsWith(".state")))
                    .hasSize(3 * tasks);
            return requests;
        }
    }

    private record States(List<SavedState> states) implements Checkpoint {
        @Override
        public void write(StateWriter out) {}
    }
}
