package io.zhat.csv;

import io.zhat.chains.ChainMark;
import io.zhat.chains.WarmupOutcome;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.folder.StateFiles;
import io.zhat.folder.StoredRun;
import io.zhat.mcmc.Chain;
import io.zhat.store.Location;
import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a run's draws as CmdStan does, a file for each chain, from the tasks that read them. */
public final class StanCsv implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final WarmupOutcome NO_ADAPTATION = new WarmupOutcome(0, 0, new double[0]);

    private final Draws draws;
    private final @Nullable StoredDraws warmup;
    private final ChainMark[] marks;
    private final StateFiles states;
    private final StanComments comments;
    private final Location folder;
    private final int[] columns;

    private StanCsv(StoredRun run, Location folder) {
        this.folder = folder;
        draws = run.draws();
        warmup = run.warmup().orElse(null);
        marks = run.marks().get().stream().filter(mark -> mark.state().exists()).toArray(ChainMark[]::new);
        states = new StateFiles(run.folder().location());
        // Each chain chooses the length of its warm-up, but readers want files of one length.
        int saved = warmup == null
                ? 0
                : Arrays.stream(warmup.lengths())
                        .limit(draws.stored().chains())
                        .min()
                        .orElse(0);
        int length = draws.areRectangular() ? draws.lengths()[0] : Math.toIntExact(draws.count());
        comments = StanComments.of(run, length, marks.length == 0 ? 0 : marks[0].warmup(), saved);
        columns = columns(draws.layout());
    }

    /**
     * Writes {@code chain-1.csv} and so on into {@code folder}, and returns them. No reader of this format knows weights,
     * so weighted draws are resampled into one file. Independent draws in unequal batches go into one file too.
     */
    public static List<Location> write(StoredRun run, Location folder, Runner runner) {
        StanCsv export = new StanCsv(run, folder);
        int[] bounds = ChainGroup.bounds(export.draws.stored());
        if (!export.draws.areRectangular()) {
            return runner.run("write Stan CSV", 1, only -> export.writeResampled());
        }
        runner.run("write Stan CSV", bounds.length - 1, group -> export.writeChains(bounds[group], bounds[group + 1]));
        return IntStream.range(0, export.draws.stored().chains())
                .mapToObj(export::file)
                .toList();
    }

    /** Returns our column for each of CmdStan's, or -1 for one that this sampler does not have. */
    private static int[] columns(DrawsLayout layout) {
        IntStream.Builder columns = IntStream.builder();
        Chain.SAMPLER_COLUMNS.forEach(name -> columns.add(layout.sampler().indexOf(name)));
        Arrays.stream(StanColumns.order(layout.variables()))
                .forEach(place -> columns.add(layout.sampler().size() + place));
        return columns.build().toArray();
    }

    private List<String> header() {
        List<String> names = new ArrayList<>(Chain.SAMPLER_COLUMNS);
        List<String> dotted = StanColumns.dottedNames(draws.layout().variables());
        Arrays.stream(StanColumns.order(draws.layout().variables()))
                .mapToObj(dotted::get)
                .forEach(names::add);
        return names;
    }

    private Location file(int chain) {
        return folder.child("chain-" + (chain + 1) + ".csv");
    }

    private Integer writeChains(int first, int end) {
        ChainGroup kept = new ChainGroup(draws.stored(), first, end);
        ChainGroup warming = warmup == null || !comments.saveWarmup() ? null : new ChainGroup(warmup, first, end);
        List<String> header = header();
        IntStream.range(first, end)
                .forEach(chain -> CsvOutput.write(file(chain), csv -> {
                    WarmupOutcome adaptation = marks.length == draws.stored().chains()
                            ? WarmupOutcome.read(states.read(marks[chain].state()))
                            : NO_ADAPTATION;
                    comments.writeSettings(csv, chain, adaptation);
                    csv.header(header);
                    if (warming != null) {
                        warming.forEachRow(
                                chain,
                                (row, draw) -> writeRow(csv, row, draw < comments.warmup() / comments.thin() ? 1 : 0));
                    }
                    StanComments.writeAdaptation(csv, adaptation);
                    kept.forEachRow(chain, (row, draw) -> writeRow(csv, row, draw < comments.draws() ? 1 : 0));
                    comments.writeTimes(csv);
                }));
        return end - first;
    }

    private Location writeResampled() {
        int[][] copies = draws.resampled(comments.draws());
        CsvOutput.write(file(0), csv -> {
            comments.writeSettings(csv, 0, NO_ADAPTATION);
            csv.comment("zhat_resampled = " + (draws.areWeighted() ? 1 : 0));
            csv.header(header());
            StanComments.writeAdaptation(csv, NO_ADAPTATION);
            ChainGroup.forEachRow(draws.stored(), (chain, draw, row) -> writeRow(csv, row, copies[chain][draw]));
            comments.writeTimes(csv);
        });
        return file(0);
    }

    private void writeRow(CsvOutput csv, double[] row, int copies) {
        for (int copy = 0; copy < copies; copy++) {
            for (int column : columns) {
                csv.number(column < 0 ? 0 : row[column]);
            }
            csv.endRow();
        }
    }
}
