package io.zhat.direct;

import io.zhat.linalg.RunningCovariance;
import io.zhat.model.BadInputException;
import io.zhat.random.RandomStream;
import io.zhat.task.Runner;
import io.zhat.variate.Distribution;
import io.zhat.variate.Generator;
import io.zhat.variate.Variate;
import java.io.Serializable;
import java.util.Arrays;

/** Plain Monte Carlo: the mean of a function over independent draws, of which none is kept. */
public record Integration(Distribution.Surface function, Variate variate, Generator generator, long draws, long seed)
        implements Serializable {
    private static final long BATCH_DRAWS = 1 << 20;

    /** Returns the mean and the variance of the function, as a vector of one element. */
    public RunningCovariance run(Runner runner) {
        if (draws < 2) {
            throw new BadInputException("a standard error needs 2 or more draws, not " + draws);
        }
        int count = Math.toIntExact(Math.max(Math.min(draws, Batches.LEAST), draws / BATCH_DRAWS));
        return runner.reduce(
                "integrate", count, index -> batch(index, Batches.share(draws, count, index)), (lower, upper) -> {
                    lower.addAll(upper);
                    return lower;
                });
    }

    private RunningCovariance batch(int index, int size) {
        Variate.Sampler sampler =
                variate.sampler(generator.create(RandomStream.deriveSeed(seed, "integration", index)));
        RunningCovariance moments = RunningCovariance.diagonal(1);
        double[] x = new double[variate.dimension()];
        double[] value = new double[1];
        for (int i = 0; i < size; i++) {
            sampler.next(x);
            value[0] = function.at(x);
            if (!Double.isFinite(value[0])) {
                throw new BadInputException("the integrand is " + value[0] + " at " + Arrays.toString(x));
            }
            moments.add(value);
        }
        return moments;
    }
}
