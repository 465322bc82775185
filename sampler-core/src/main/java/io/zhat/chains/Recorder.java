package io.zhat.chains;

import io.zhat.draws.DrawSink;
import io.zhat.mcmc.Chain;
import io.zhat.model.Constrainer;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.run.Store;
import io.zhat.run.TaskStore;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns the positions of one task's chains into rows of its files. */
final class Recorder implements AutoCloseable {
    private final Constrainer constrainer;
    private final UnaryOperator<double[]> stored;
    private final @Nullable UnaryOperator<double[]> streamed;
    private final double[] values;
    private final double[] sampler = new double[Chain.SAMPLER_COLUMNS.size()];
    private final DrawSink draws;
    private final DrawSink warmup;

    Recorder(Model model, ChainPlan plan, TaskStore out) {
        constrainer = model.newConstrainer();
        stored = plan.kept().picker(plan.kept().stored());
        streamed = plan.streamed().isEmpty() ? null : plan.kept().picker(plan.streamed());
        values = new double[plan.kept().width()];
        draws = out.draws(Store.Table.DRAWS, plan.layout());
        warmup = out.draws(Store.Table.WARMUP, plan.layout());
    }

    void warmup(int index, int draw, Chain chain, RandomStream random) {
        append(warmup, index, draw, chain, random);
    }

    void draw(int index, int draw, Chain chain, RandomStream random, Moments moments) {
        append(draws, index, draw, chain, random);
        if (streamed != null) {
            moments.add(streamed.apply(values));
        }
    }

    private void append(DrawSink writer, int index, int draw, Chain chain, RandomStream random) {
        constrainer.constrain(chain.point(), random, values);
        chain.samplerValues(sampler, 0);
        writer.append(index, draw, sampler, stored.apply(values));
    }

    ChainCheckpoint finish(List<ChainMark> marks) {
        return new ChainCheckpoint(marks, draws.finish(), warmup.finish());
    }

    @Override
    public void close() {
        try (warmup) {
            draws.close();
        }
    }
}
