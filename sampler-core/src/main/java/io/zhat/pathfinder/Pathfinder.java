package io.zhat.pathfinder;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Proposal;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One path of optimisation, and the best normal approximation along it. */
public final class Pathfinder implements Serializable {
    private static final long serialVersionUID = 1L;

    /** These two are Stan's defaults. */
    private static final int MOST_STEPS = 1000, ELBO_DRAWS = 25;

    /** A step that promises less than this changes the approximation by far less than the ELBO's noise. */
    private static final double NEGLIGIBLE_GAIN = 1e-8;

    private final @Nullable LbfgsNormal best;
    private final double elbo;
    private final Work work;

    private Pathfinder(@Nullable LbfgsNormal best, double elbo, Work work) {
        this.best = best;
        this.elbo = elbo;
        this.work = work;
    }

    /** Optimises from a point of finite density, and keeps the approximation with the highest evidence lower bound. */
    public static Pathfinder from(Model model, double[] start, long seed) {
        CountingDensity density = new CountingDensity(model.newDensity());
        Lbfgs path = new Lbfgs(density, start);
        LbfgsNormal best = null;
        double highest = Double.NEGATIVE_INFINITY;
        int steps = 0;
        do {
            LbfgsNormal here = LbfgsNormal.at(path).orElse(null);
            // Every step uses the same random numbers, so that the bounds differ by their place and not by chance.
            double elbo =
                    here == null ? Double.NaN : elbo(here, density, start.length, RandomStream.of(seed, "ELBO", 0));
            if (elbo > highest) {
                best = here;
                highest = elbo;
            }
        } while (steps++ < MOST_STEPS && path.expectedGain() > NEGLIGIBLE_GAIN && path.step());
        return new Pathfinder(best, highest, density.work());
    }

    /** Draws outside the model's support are left out, which gives the bound of the normal that is cut to it. */
    private static double elbo(LbfgsNormal normal, Density density, int dimension, RandomStream random) {
        double[] point = new double[dimension];
        double sum = 0;
        int inside = 0;
        for (int draw = 0; draw < ELBO_DRAWS; draw++) {
            double logProposal = normal.draw(random, point);
            double logRatio = density.logDensity(point) - logProposal;
            if (Double.isFinite(logRatio)) {
                sum += logRatio;
                inside++;
            }
        }
        return sum / inside + PortableMath.log((double) inside / ELBO_DRAWS);
    }

    /** Returns the evidence lower bound of the best approximation, or minus infinity if there is none. */
    public double elbo() {
        return elbo;
    }

    public Work work() {
        return work;
    }

    /** Returns the equal mixture of the paths' approximations. Weights against it give each mode its true share. */
    public static Proposal mixture(List<Pathfinder> paths) {
        LbfgsNormal[] normals =
                paths.stream().flatMap(path -> Stream.ofNullable(path.best)).toArray(LbfgsNormal[]::new);
        if (normals.length == 0) {
            throw new BadInputException("no path found a normal approximation with draws where the density is finite."
                    + " Declare the bounds that the parameters need, or use sample.");
        }
        return model -> new Proposal.Sampler() {
            @Override
            public void draw(RandomStream random, double[] point) {
                normals[random.nextInt(normals.length)].draw(random, point);
            }

            @Override
            public double logDensity(double[] point) {
                double sum = LogSpace.ZERO;
                for (LbfgsNormal normal : normals) {
                    sum = LogSpace.add(sum, normal.logDensity(point));
                }
                return sum - PortableMath.log(normals.length);
            }
        };
    }
}
