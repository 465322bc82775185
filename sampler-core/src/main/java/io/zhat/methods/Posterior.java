package io.zhat.methods;

import io.zhat.direct.Caveats;
import io.zhat.direct.Predictor;
import io.zhat.direct.Unconstrainer;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.Kept;
import io.zhat.draws.StoredDraws;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.run.LogEvidence;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.task.ModelRunner;
import io.zhat.task.RunFailure;
import io.zhat.task.Runner;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A run to predict from.
 *
 * @param model computes the predictions, perhaps with new data
 * @param warnings the run's own
 * @param evidence its log Z, by which several runs are averaged
 */
public record Posterior(String name, Model model, Draws draws, List<Warning> warnings, Optional<LogEvidence> evidence) {
    /** Gives an array that starts with the sampler's values to store, from a stored row. */
    @FunctionalInterface
    interface SamplerValues extends Serializable {
        double[] of(double[] row);
    }

    /** Refuses a model that predicts nothing, or whose parameters are not in the draws. */
    public Posterior {
        try {
            Predictor.requireQuantities(model);
            Unconstrainer.requireParameters(model, draws.layout().variables());
        } catch (BadInputException e) {
            throw new BadInputException("cannot predict from " + name + ": " + e.getMessage(), e);
        }
    }

    /** Returns the run that predicts from these draws. Each keeps its weight, and its place in its chain. */
    Function<Session, RunResult> prediction(Specification run) {
        DrawsLayout layout = new DrawsLayout(
                draws.layout().sampler(),
                Kept.of(model.variables(), run.get(Settings.KEEP)).stored());
        return session -> {
            StoredDraws stored = predict(session, session.tasks(), layout, 0, run.seed(), row -> row)
                    .publish(session, layout, draws.stored().chains());
            RunResult result = new RunResult(run, session, Work.NONE);
            return result.warn(result.summarise(draws.with(stored), session.runner())
                            .warnings())
                    .warn(warnings.stream()
                            .filter(Caveats::spoilsDraws)
                            .map(warning -> new Warning(warning.code(), "In " + name + ": " + warning.message(), true))
                            .toList())
                    .sampler("max_depth", draws.maxDepth())
                    .put("from", name);
        };
    }

    /** Stores a prediction from each draw, in the chains from {@code firstChain} on. {@code tasks} has this model. */
    Written<Work> predict(
            Session session, ModelRunner tasks, DrawsLayout layout, int firstChain, long seed, SamplerValues sampler) {
        String job = "predict from " + name;
        Runner.SharedModel shared = tasks.shared();
        return Written.joined(session.store()
                .derive(
                        session.runner(),
                        job,
                        draws.stored(),
                        (chain, from, out) -> Written.chain(out, layout, firstChain + chain, rows -> {
                            Model own = shared.get();
                            int first = from.layout().sampler().size();
                            Predictor predictor =
                                    new Predictor(own, from.layout().variables(), seed, chain);
                            UnaryOperator<double[]> picker =
                                    new Kept(own.variables(), layout.variables()).picker(layout.variables());
                            double[] values = new double[from.layout().width() - first];
                            RunFailure.guard(
                                    job,
                                    () -> from.forEachRow(chain, row -> {
                                        System.arraycopy(row, first, values, 0, values.length);
                                        rows.add(sampler.of(row), picker.apply(predictor.apply(values)));
                                    }));
                            return Work.NONE;
                        })));
    }
}
