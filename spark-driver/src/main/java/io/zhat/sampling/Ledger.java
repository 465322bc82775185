package io.zhat.sampling;

import io.zhat.draws.DrawsFile;
import io.zhat.run.Checkpoints;
import io.zhat.run.RunWriter;
import io.zhat.spark.SparkJobs;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.store.Location;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A checkpoint of chains: where each stands, and the files that hold their draws so far, each draw exactly once. */
record Ledger(List<ChainMark> marks, List<DrawsFile> draws, List<DrawsFile> warmup, double computeSeconds)
        implements Checkpoints.State {
    static Ledger empty(int chains) {
        return new Ledger(
                IntStream.range(0, chains).mapToObj(ChainMark::unstarted).toList(), List.of(), List.of(), 0);
    }

    static Ledger read(StateReader in) {
        return new Ledger(
                in.readList(() -> ChainMark.read(in)),
                in.readList(() -> DrawsFile.read(in)),
                in.readList(() -> DrawsFile.read(in)),
                in.readDouble());
    }

    @Override
    public void write(StateWriter out) {
        out.writeList(marks, mark -> mark.write(out));
        out.writeList(draws, file -> file.write(out));
        out.writeList(warmup, file -> file.write(out));
        out.writeDouble(computeSeconds);
    }

    @Override
    public Set<String> files() {
        return marks.stream().map(ChainMark::file).collect(Collectors.toSet());
    }

    Ledger after(List<Segment.Report> reports, double seconds) {
        List<ChainMark> newMarks = new ArrayList<>(marks);
        List<DrawsFile> newDraws = new ArrayList<>(draws);
        List<DrawsFile> newWarmup = new ArrayList<>(warmup);
        for (Segment.Report report : reports) {
            report.marks().forEach(mark -> newMarks.set(mark.chain(), mark));
            newDraws.addAll(report.draws());
            newWarmup.addAll(report.warmup());
        }
        return new Ledger(newMarks, newDraws, newWarmup, seconds);
    }

    List<ChainMark> unfinished(int wantedDraws) {
        return marks.stream().filter(mark -> mark.draws() < wantedDraws).toList();
    }

    Work work() {
        return marks.stream().map(ChainMark::work).reduce(Work.NONE, Work::plus);
    }

    /** Returns the files that are missing or fail their checksums. Executors do the reading. */
    List<String> faults(SparkJobs jobs, Location states, RunWriter writer) {
        List<ChainMark> chains = marks;
        List<Boolean> intact = jobs.run(
                "verify the states", chains.size(), chain -> chains.get(chain).isIntact(states));
        List<String> damaged = new ArrayList<>();
        chains.stream()
                .filter(mark -> !intact.get(mark.chain()))
                .forEach(mark -> damaged.add(states.child(mark.file()).toString()));
        damaged.addAll(
                writer.damaged(Stream.concat(draws.stream(), warmup.stream()).toList(), jobs));
        return damaged;
    }
}
