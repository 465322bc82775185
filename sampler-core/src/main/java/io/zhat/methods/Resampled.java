package io.zhat.methods;

import io.zhat.diagnostics.Samples;
import io.zhat.direct.Resampler;
import io.zhat.draws.ColumnJobs;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Replaces a run's weighted draws by draws of equal weight. The summaries stay those of the weighted ones. */
final class Resampled {
    private Resampled() {}

    static Function<Session, RunResult> ifAsked(Specification run, Function<Session, RunResult> weighted) {
        return session -> {
            RunResult result = weighted.apply(session);
            return run.find(Settings.RESAMPLE)
                    .map(count -> resample(result, count, session))
                    .orElse(result);
        };
    }

    private static RunResult resample(RunResult result, int count, Session session) {
        Draws weighted = result.find(Draws.class).orElseThrow();
        long seed = result.specification().seed();
        Resampler resampler = ColumnJobs.once(
                session.runner(),
                "total weights",
                weighted,
                near -> new Resampler(
                        Stream.of(near.logWeights()).map(Samples::logSumExp).toList(), count, seed));
        DrawsLayout layout = new DrawsLayout(
                List.of(DrawsLayout.LOG_DENSITY), weighted.layout().variables());
        Written<Long> written = Written.joined(session.store()
                .derive(
                        session.runner(),
                        "resample",
                        weighted.stored(),
                        (batch, from, out) ->
                                Written.chain(out, layout, batch, rows -> copy(resampler, from, batch, rows))));
        long distinct = written.notes().stream().mapToLong(Long::longValue).sum();
        return result.draws(new Draws(
                        written.publish(session, layout, weighted.stored().chains()), Draws.Kind.REPLICATES))
                .sampler("distinct", distinct)
                .note(String.format(
                        Locale.ROOT,
                        "Resampled to %,d draws of equal weight, of which %,d are distinct.",
                        count,
                        distinct));
    }

    /** Returns how many distinct draws of the batch were chosen. */
    private static long copy(Resampler resampler, StoredDraws from, int batch, Written.Rows rows) {
        double[] logWeights = from.column(batch, Written.WEIGHTED.indexOf(DrawsLayout.LOG_WEIGHT));
        int[] copies = new int[logWeights.length];
        Arrays.stream(resampler.rows(batch, logWeights)).forEach(row -> copies[row]++);
        Iterator<Integer> next = Arrays.stream(copies).iterator();
        from.forEachRow(batch, row -> {
            for (int left = next.next(); left > 0; left--) {
                rows.add(row, Arrays.copyOfRange(row, Written.WEIGHTED.size(), row.length));
            }
        });
        return Arrays.stream(copies).filter(made -> made > 0).count();
    }
}
