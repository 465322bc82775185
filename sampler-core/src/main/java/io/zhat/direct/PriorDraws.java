package io.zhat.direct;

import io.zhat.model.BadInputException;
import io.zhat.model.Constrainer;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.task.Work;
import java.util.stream.Collectors;

/** Draws from a model's prior, with the generated quantities that follow from each. */
public record PriorDraws(long draws, int count, long seed) implements Batches<Work> {
    /** Refuses a model whose prior cannot be drawn from. */
    public static PriorDraws of(Model model, long draws, long seed) {
        if (model.dimension() > 0 && !Prior.isCompleteIn(model)) {
            String reasons = model.evidenceWarnings().stream()
                    .map(warning -> " " + warning.message())
                    .collect(Collectors.joining());
            throw new BadInputException("the model's prior cannot be drawn from. In Stan, give each parameter one"
                    + " statement such as x ~ normal(0, 1); in Java, give the model a prior." + reasons);
        }
        return new PriorDraws(draws, Batches.countFor(model, draws), seed);
    }

    @Override
    public Work make(Model model, int index, Sink sink) {
        RandomStream random = RandomStream.of(seed, "prior draws", index);
        Prior prior = model.dimension() == 0 ? null : model.prior().orElseThrow();
        Constrainer constrainer = model.newConstrainer();
        double[] point = new double[model.dimension()];
        double[] values = new double[Variable.sizeOf(model.variables())];
        for (int i = Batches.share(draws, count, index); i > 0; i--) {
            if (prior != null) {
                prior.draw(random, point);
            }
            constrainer.constrain(point, random, values);
            sink.accept(values, Double.NaN, 0);
        }
        return Work.NONE;
    }
}
