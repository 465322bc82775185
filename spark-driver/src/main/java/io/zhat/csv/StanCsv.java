package io.zhat.csv;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.model.Variable;
import io.zhat.run.RunFolder;
import io.zhat.sampling.Adaptation;
import io.zhat.store.Location;
import io.zhat.summary.Draws;
import io.zhat.summary.RunDraws;
import io.zhat.summary.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a run's draws as CmdStan does, a file for each chain, from the tasks that read them. */
public final class StanCsv implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final List<String> SAMPLER_COLUMNS =
            List.of("lp__", "accept_stat__", "stepsize__", "treedepth__", "n_leapfrog__", "divergent__", "energy__");

    private final Draws draws;
    private final @Nullable StoredDraws warmup;
    private final Adaptation.@Nullable ByChain adaptations;
    private final StanComments comments;
    private final Location folder;
    private final int[] columns;

    private StanCsv(RunFolder run, JsonNode result, Location folder) {
        this.folder = folder;
        draws = RunDraws.of(run, result);
        warmup = run.warmup().orElse(null);
        adaptations = RunDraws.isOfChains(result) ? Adaptation.in(run).orElse(null) : null;
        // Each chain chooses the length of its warm-up, but readers want files of one length.
        int saved = warmup == null ? 0 : Arrays.stream(warmup.lengths()).min().orElse(0);
        int length = draws.areRectangular() ? draws.lengths()[0] : Math.toIntExact(draws.count());
        comments = StanComments.of(
                run.record(),
                result,
                length,
                adaptations == null ? 0 : adaptations.of(0).warmupTransitions(),
                saved);
        columns = columns(draws.layout());
    }

    /**
     * Writes {@code chain-1.csv} and so on into {@code folder}, and returns them. No reader of this format knows weights,
     * so weighted draws are resampled into one file. Independent draws in unequal batches go into one file too.
     */
    public static List<Location> write(RunFolder run, JsonNode result, Location folder, Workers workers) {
        StanCsv export = new StanCsv(run, result, folder);
        int[] bounds = ChainGroup.bounds(export.draws.stored());
        if (!export.draws.areRectangular()) {
            return workers.run("write Stan CSV", 1, only -> export.writeResampled());
        }
        workers.run("write Stan CSV", bounds.length - 1, group -> export.writeChains(bounds[group], bounds[group + 1]));
        return IntStream.range(0, export.draws.stored().chains())
                .mapToObj(export::file)
                .toList();
    }

    /** Returns our column for each of CmdStan's, or -1 for one that this sampler does not have. */
    private static int[] columns(DrawsLayout layout) {
        IntStream.Builder columns = IntStream.builder();
        SAMPLER_COLUMNS.forEach(name -> columns.add(layout.sampler().indexOf(name)));
        int first = layout.sampler().size();
        for (Variable variable : layout.variables()) {
            for (int element : StanColumns.firstIndexFastest(variable)) {
                columns.add(first + element);
            }
            first += variable.size();
        }
        return columns.build().toArray();
    }

    private List<String> header() {
        List<String> names = new ArrayList<>(SAMPLER_COLUMNS);
        for (Variable variable : draws.layout().variables()) {
            Arrays.stream(StanColumns.firstIndexFastest(variable))
                    .forEach(element -> names.add(StanColumns.dotted(variable, element)));
        }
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
                    comments.writeSettings(csv, chain);
                    csv.header(header);
                    if (warming != null) {
                        warming.forEachRow(
                                chain,
                                (row, draw) -> writeRow(csv, row, draw < comments.warmup() / comments.thin() ? 1 : 0));
                    }
                    if (adaptations != null) {
                        StanComments.writeAdaptation(csv, adaptations.of(chain));
                    }
                    kept.forEachRow(chain, (row, draw) -> writeRow(csv, row, draw < comments.draws() ? 1 : 0));
                    comments.writeTimes(csv);
                }));
        return end - first;
    }

    private Location writeResampled() {
        int[][] copies = draws.resampled(comments.draws());
        CsvOutput.write(file(0), csv -> {
            comments.writeSettings(csv, 0);
            csv.comment("zhat_resampled = " + (draws.areWeighted() ? 1 : 0));
            csv.header(header());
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
