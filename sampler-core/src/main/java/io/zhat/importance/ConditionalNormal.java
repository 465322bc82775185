package io.zhat.importance;

import io.zhat.linalg.Cholesky;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;
import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * A proposal for latent Gaussian models: a fitted mixture for the outer coordinates, and the exact normal distribution of
 * the latent ones given those. The weights then depend on the outer coordinates alone, as if the rest had been integrated
 * out, which is the idea of INLA (Rue, Martino and Chopin 2009).
 *
 * @param marginal over the outer coordinates, numbered from 0
 */
public record ConditionalNormal(LatentNormal split, Reference marginal) implements FittedProposal {
    private static final double LOG_TWO_PI = PortableMath.log(2 * Math.PI);

    /** A Cholesky factorisation takes n^3 / 6 multiplications, at about two a nanosecond. */
    @Override
    public double cost() {
        double size = split.latent().size();
        return marginal.cost() + size * size * (5 + size / 12);
    }

    @Override
    public int evaluations() {
        return split.latent().size() + 1;
    }

    @Override
    public Sampler newSampler(Model model) {
        return new Draws(new CountingDensity(model.newDensity()));
    }

    @Override
    public void write(StateWriter out) {
        split.write(out);
        marginal.write(out);
    }

    static ConditionalNormal read(StateReader in) {
        return new ConditionalNormal(LatentNormal.read(in), Reference.read(in));
    }

    private final class Draws implements Sampler {
        private final CountingDensity density;
        private final ReferenceSampler outer = marginal.newFittedSampler();
        private final double[] mean = new double[split.latent().size()];
        private final double[] noise = new double[mean.length];
        private double[] given = new double[0];
        private @Nullable Cholesky factor;

        Draws(CountingDensity density) {
            this.density = density;
        }

        @Override
        public void draw(RandomStream random, double[] point) {
            double[] drawn = new double[split.outer().size()];
            outer.draw(random, drawn);
            Cholesky precision = condition(split.outer().scatter(drawn, point));
            if (precision != null) {
                Arrays.setAll(noise, i -> random.nextNormal());
                precision.solveTransposed(noise);
                split.latent().scatter(MathArrays.ebeAdd(mean, noise), point);
            }
        }

        @Override
        public double logDensity(double[] point) {
            Cholesky precision = condition(point);
            if (precision == null) {
                return LogSpace.ZERO;
            }
            precision.multiplyTransposed(MathArrays.ebeSubtract(split.latent().of(point), mean), noise);
            return outer.logDensity(given)
                    + 0.5 * (precision.logDeterminant() - Simd.dot(noise, noise) - noise.length * LOG_TWO_PI);
        }

        @Override
        public Work work() {
            return density.work();
        }

        /** The density is nearly always asked for at the last draw, whose factor is kept. */
        private @Nullable Cholesky condition(double[] point) {
            double[] own = split.outer().of(point);
            if (!Arrays.equals(own, given)) {
                given = own;
                factor = split.given(density, point, mean).orElse(null);
            }
            return factor;
        }
    }
}
