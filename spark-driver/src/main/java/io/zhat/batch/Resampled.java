package io.zhat.batch;

import io.zhat.diagnostics.Samples;
import io.zhat.direct.Resampler;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.summary.Draws;
import io.zhat.summary.SummaryJson;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Replaces a run's weighted draws by draws of equal weight. The summaries stay those of the weighted ones. */
public final class Resampled {
    private Resampled() {}

    public static RunResult of(RunResult result, int count, Session session) {
        StoredDraws weighted = session.writer().folder().draws();
        DrawsLayout stored = weighted.layout();
        int weight = stored.find(DrawsLayout.LOG_WEIGHT).orElseThrow();
        int logDensity = stored.find("lp__").orElseThrow();
        List<Double> totals = session.runner()
                .run(
                        "total weights",
                        weighted.chains(),
                        (model, chain) -> Samples.logSumExp(column(weighted, chain, weight)));
        Resampler resampler = new Resampler(totals, count, session.seed());
        DrawsLayout layout = new DrawsLayout(List.of("lp__"), stored.variables());
        Written<Integer> written = Written.by(
                session, session.runner(), "resample", layout, 0, weighted.chains(), (model, chain, rows) -> {
                    double[] logWeights = column(weighted, chain, weight);
                    int[] copies = new int[logWeights.length];
                    Arrays.stream(resampler.rows(chain, logWeights)).forEach(row -> copies[row]++);
                    Iterator<Integer> next = Arrays.stream(copies).iterator();
                    weighted.forEachRow(chain, row -> {
                        for (int left = next.next(); left > 0; left--) {
                            rows.add(
                                    new double[] {row[logDensity]},
                                    Arrays.copyOfRange(row, stored.sampler().size(), row.length));
                        }
                    });
                    return (int) Arrays.stream(copies).filter(made -> made > 0).count();
                });
        int distinct = written.notes().stream().mapToInt(Integer::intValue).sum();
        return result.put(
                        "sampler",
                        SummaryJson.sampler(written.publish(session, layout, Draws.Kind.REPLICATES))
                                .put("distinct", distinct))
                .show(String.format(
                        Locale.ROOT,
                        "Resampled to %,d draws of equal weight, of which %,d are distinct.",
                        count,
                        distinct));
    }

    private static double[] column(StoredDraws draws, int chain, int column) {
        DoubleStream.Builder values = DoubleStream.builder();
        draws.scan(
                other -> other == chain,
                column,
                column + 1,
                (same, draw, block, first, rows) ->
                        Arrays.stream(block, first, first + rows).forEach(values));
        return values.build().toArray();
    }
}
