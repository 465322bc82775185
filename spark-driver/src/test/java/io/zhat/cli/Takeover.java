package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.draws.DrawsFile;
import io.zhat.folder.RunFolder;
import io.zhat.run.Store;
import io.zhat.store.Gate;
import io.zhat.store.Location;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * A driver that is paused at one of its requests, overtaken by a second, and woken when that has finished.
 *
 * @param gated a folder for runs, as the first driver reaches it through {@code gate}
 * @param open the same folder without the gate
 * @param settings the words with which both are reached
 */
record Takeover(Path model, Gate gate, String gated, String open, List<String> settings) {
    private static final int PATIENCE_MINUTES = 5;

    /** What the first driver is doing. */
    enum First {
        BEGINS,
        OVERWRITES,
        EXTENDS
    }

    /** Returns how many requests the first driver makes once it has claimed the run. */
    int moments(First first) {
        String name = "calm-" + first;
        List<Object> words = prepare(first, name);
        gate.reset();
        Zhat.result(words);
        return gate.moments();
    }

    /** Asserts that the first driver changes nothing once it is woken. Returns the request at which it was paused. */
    String assertHarmless(First first, int moment, boolean resumes) throws Exception {
        String name = first + "-" + moment + "-" + resumes;
        List<Object> words = prepare(first, name);
        Location run = Zhat.locations(settings).resolve(open + name);
        String earlier = contents(run).get("result.json");
        CompletableFuture<String> held = gate.holdAt(moment);
        CompletableFuture<Zhat> paused =
                CompletableFuture.supplyAsync(() -> Zhat.run(words), work -> new Thread(work).start());
        Map<String, String> finished;
        boolean hadFinished;
        try {
            CompletableFuture.anyOf(held, paused).get(PATIENCE_MINUTES, TimeUnit.MINUTES);
            assertThat(held).as("%s is paused", name).isDone();
            String result = contents(run).get("result.json");
            hadFinished = result != null && !result.equals(earlier);
            boolean canResume = resumes && new RunFolder(run).isBegun();
            List<Object> second = canResume
                    ? List.of("resume", open + name, "--draws", 90)
                    : List.of(sample(3, open + name), "--overwrite");
            JsonNode made = Zhat.result(second, common(0.2));
            assertThat(made.at("/sampler/draws").asInt()).isEqualTo(canResume ? 90 : 30);
            finished = contents(run);
        } finally {
            gate.release();
        }
        Zhat woken = paused.get(PATIENCE_MINUTES, TimeUnit.MINUTES);
        String where = name + ", paused at " + held.get();
        assertThat(contents(run))
                .as(where)
                .containsKeys("run.json", "result.json", "draws.json")
                .isEqualTo(finished);
        if (!hadFinished || woken.status() != 0) {
            assertThat(woken.status()).as("%s: %s", where, woken.err()).isEqualTo(1);
            assertThat(woken.err()).as(where).contains("has lost the run").doesNotContain("zhat resume", "\tat ");
        }
        List<String> indexed = RunFolder.open(run).table(Store.Table.DRAWS).orElseThrow().index().files().stream()
                .map(DrawsFile::name)
                .toList();
        assertThat(run.child("draws").names()).as(where).containsExactlyInAnyOrderElementsOf(indexed);
        return held.get();
    }

    /** Makes the run that the first driver finds, and returns that driver's words. */
    private List<Object> prepare(First first, String name) {
        if (first != First.BEGINS) {
            Zhat.result(sample(1, open + name), common(0.2));
        }
        return List.of(
                first == First.EXTENDS
                        ? List.of("resume", gated + name, "--draws", 60)
                        : List.of(sample(2, gated + name), "--overwrite"),
                common(3600));
    }

    private List<Object> sample(int seed, String out) {
        return List.of(
                "sample",
                model,
                "--seed",
                seed,
                "--chains",
                1,
                "--warmup",
                20,
                "--draws",
                30,
                "--stan-csv",
                "--out",
                out);
    }

    private List<Object> common(double leaseSeconds) {
        return List.of(
                "--master",
                "threads[1]",
                "--no-report",
                settings,
                "--conf",
                "spark.hadoop.zhat.lease.seconds=" + leaseSeconds);
    }

    /** Returns a digest of each file by its path, but for the drivers' own marks. */
    private static Map<String, String> contents(Location folder) {
        Map<String, String> contents = new TreeMap<>();
        for (Location entry : folder.list()) {
            if (entry.name().startsWith(".zhat-")) {
                continue;
            }
            if (entry.name().contains(".")) {
                contents.put(
                        entry.name(), UUID.nameUUIDFromBytes(entry.readBytes()).toString());
            } else {
                contents(entry).forEach((name, digest) -> contents.put(entry.name() + "/" + name, digest));
            }
        }
        return contents;
    }
}
