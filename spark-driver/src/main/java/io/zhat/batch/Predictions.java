package io.zhat.batch;

import io.zhat.direct.Caveats;
import io.zhat.direct.Predictor;
import io.zhat.direct.PriorDraws;
import io.zhat.direct.Unconstrainer;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.estimation.EvidenceResults;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.sampling.Kept;
import io.zhat.summary.Draws;
import io.zhat.summary.SummaryJson;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;

/** The results of {@code predict}. */
public final class Predictions {
    private static final String COMMAND = "predict";

    private Predictions() {}

    /**
     * A run to predict from.
     *
     * @param model computes the predictions, perhaps with new data
     * @param warnings the run's own
     */
    public record Source(String name, Model model, Draws draws, List<Warning> warnings) {
        /** Refuses a model that predicts nothing, or whose parameters are not in the draws. */
        public Source {
            try {
                Predictor.requireQuantities(model);
                Unconstrainer.requireParameters(model, draws.layout().variables());
            } catch (BadInputException e) {
                throw new BadInputException("--from " + name + ": " + e.getMessage(), e);
            }
        }

        /** Returns, for one thread, what predicts from each stored row of a chain. */
        Written.RowTask<Work> task(Kept kept, long seed, Rewrite sampler) {
            StoredDraws stored = draws.stored();
            int first = stored.layout().sampler().size();
            return (own, chain, rows) -> {
                Predictor predictor = new Predictor(own, stored.layout().variables(), seed, chain);
                UnaryOperator<double[]> picker = kept.picker(kept.stored());
                double[] values = new double[stored.layout().width() - first];
                stored.forEachRow(chain, row -> {
                    System.arraycopy(row, first, values, 0, values.length);
                    rows.add(sampler.apply(row), picker.apply(predictor.apply(values)));
                });
                return Work.NONE;
            };
        }

        List<Warning> doubts() {
            return warnings.stream()
                    .filter(Caveats::spoilsDraws)
                    .map(warning -> new Warning(warning.code(), "In " + name + ": " + warning.message(), true))
                    .toList();
        }
    }

    /** Gives an array that starts with the sampler's values to store, from a stored row. */
    @FunctionalInterface
    interface Rewrite extends Serializable {
        double[] apply(double[] row);
    }

    public static RunResult fromPrior(PriorDraws batches, Kept kept, Session session) {
        Stopwatch watch = Stopwatch.start();
        DrawsLayout layout = new DrawsLayout(List.of(), kept.stored());
        Draws draws = Written.of(session, "prior draws", layout, kept, batches)
                .publish(session, layout, Draws.Kind.INDEPENDENT);
        RunResult result = new RunResult(COMMAND, "prior", session.seed()).work(Work.NONE, watch.seconds());
        return result.warn(EvidenceResults.summarise(draws, session, result));
    }

    /** Each draw keeps its sampler's values, and so its weight and its place in its chain. */
    public static RunResult fromPosterior(Source source, Kept kept, Session session) {
        Stopwatch watch = Stopwatch.start();
        Draws from = source.draws();
        DrawsLayout layout = new DrawsLayout(from.layout().sampler(), kept.stored());
        Written.RowTask<Work> task = source.task(kept, session.seed(), row -> row);
        StoredDraws stored = Written.by(
                        session,
                        session.runner(),
                        COMMAND,
                        layout,
                        0,
                        from.stored().chains(),
                        task)
                .publish(session, layout, from.kind())
                .stored();
        Draws draws = new Draws(stored, from.kind(), from.maxDepth());
        RunResult result = new RunResult(COMMAND, "posterior", session.seed()).work(Work.NONE, watch.seconds());
        return result.warn(EvidenceResults.summarise(draws, session, result))
                .warn(source.doubts())
                .put("sampler", SummaryJson.sampler(draws).put("max_depth", from.maxDepth()))
                .put("from", source.name());
    }
}
