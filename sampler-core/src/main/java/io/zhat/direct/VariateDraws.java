package io.zhat.direct;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.task.Work;
import io.zhat.variate.Generator;
import io.zhat.variate.Variate;
import java.util.List;

/** Draws of a variate in batches. */
public record VariateDraws(Variate variate, Generator generator, long draws, int count, long seed)
        implements Batches<Work> {
    /** Returns a model that only names a variate's draws {@code x}, for the runners that need one. */
    public static Model modelOf(Variate variate) {
        return new Shape(variate.dimension());
    }

    @Override
    public Work make(Model model, int index, Sink sink) {
        Variate.Sampler sampler = variate.sampler(generator.create(RandomStream.deriveSeed(seed, "variate", index)));
        double[] x = new double[variate.dimension()];
        for (int i = Batches.share(draws, count, index); i > 0; i--) {
            sampler.next(x);
            sink.accept(x, Double.NaN, 0);
        }
        return Work.NONE;
    }

    private record Shape(int dimension) implements Model {
        @Override
        public Density newDensity() {
            return point -> Double.NaN;
        }

        @Override
        public List<Variable> variables() {
            return List.of(dimension == 1 ? Variable.parameter("x") : Variable.parameter("x", dimension));
        }
    }
}
