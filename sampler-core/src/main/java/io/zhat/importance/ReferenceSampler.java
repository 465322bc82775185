package io.zhat.importance;

import io.zhat.model.Density;
import io.zhat.model.Prior;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.task.CountingDensity;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a {@link Reference} for one thread. It also gives coordinates in which the neighbourhood of a point is
 * about a standard normal: the noise of one selected component of each factor.
 */
public final class ReferenceSampler implements Proposal.Sampler {
    private final Factor[] factors;
    private final double priorShare;
    private final double logPriorShare;
    private final double logFittedShare;
    private final @Nullable Prior prior;
    private final @Nullable Density priorDensity;

    private static final class Factor {
        final CoordinateBlock block;
        final MixtureSampler mixture;
        final double[] point;
        final double[] noise;
        final double[] gradient;
        int selected;

        Factor(CoordinateBlock block, MixtureSampler mixture) {
            this.block = block;
            this.mixture = mixture;
            point = new double[block.size()];
            noise = new double[block.size()];
            gradient = new double[block.size()];
        }

        double logDensity(double[] whole) {
            return mixture.logDensity(block.gather(whole, point));
        }

        Whitening map() {
            return mixture.part(selected);
        }
    }

    ReferenceSampler(Reference reference, @Nullable Prior prior) {
        this.prior = prior;
        priorShare = reference.priorShare();
        logPriorShare = PortableMath.log(priorShare);
        logFittedShare = StrictMath.log1p(-priorShare);
        priorDensity = prior == null ? null : new CountingDensity(prior.newDensity());
        factors = new Factor[reference.blocks().size()];
        // The factors share the defensive mass, or a draw would seldom have all of them in their bodies.
        Arrays.setAll(
                factors,
                b -> new Factor(
                        reference.blocks().get(b),
                        new MixtureSampler(reference.factors().get(b), Whitening.DEFENSIVE / factors.length)));
    }

    @Override
    public double logDensity(double[] point) {
        double fitted = logFittedShare;
        for (Factor factor : factors) {
            fitted += factor.logDensity(point);
        }
        return priorDensity == null ? fitted : LogSpace.add(fitted, logPriorShare + priorDensity.logDensity(point));
    }

    @Override
    public double logDensity(double[] point, double[] gradient) {
        double ofPrior =
                priorDensity == null ? LogSpace.ZERO : logPriorShare + priorDensity.logDensity(point, gradient);
        double fitted = logFittedShare;
        for (Factor factor : factors) {
            fitted += factor.mixture.logDensity(factor.block.gather(point, factor.point), factor.gradient);
        }
        double total = priorDensity == null ? fitted : LogSpace.add(fitted, ofPrior);
        double priorPart = LogSpace.ratio(ofPrior, total);
        for (Factor factor : factors) {
            int[] at = factor.block.coordinates();
            for (int i = 0; i < at.length; i++) {
                gradient[at[i]] =
                        (priorPart > 0 ? priorPart * gradient[at[i]] : 0) + (1 - priorPart) * factor.gradient[i];
            }
        }
        return total;
    }

    @Override
    public void draw(RandomStream random, double[] point) {
        if (prior != null && random.nextDouble() < priorShare) {
            prior.draw(random, point);
            return;
        }
        for (Factor factor : factors) {
            factor.mixture.draw(random, factor.point);
            factor.block.scatter(factor.point, point);
        }
    }

    /** Selects components by their responsibility for {@code point}, and returns the probability of the selection. */
    public double select(double[] point, RandomStream random) {
        double probability = 1;
        for (Factor factor : factors) {
            if (factor.mixture.size() > 1) {
                factor.logDensity(point);
                factor.selected = factor.mixture.drawResponsible(random);
                probability *= factor.mixture.responsibility(factor.selected);
            }
        }
        return probability;
    }

    /** Returns the probability that {@link #select} would make the same selection at {@code point}. */
    public double selectionProbability(double[] point) {
        double probability = 1;
        for (Factor factor : factors) {
            if (factor.mixture.size() > 1) {
                factor.logDensity(point);
                probability *= factor.mixture.responsibility(factor.selected);
            }
        }
        return probability;
    }

    /** As {@link Whitening#whiten}, by the selected components. */
    public double whiten(double[] point, double[] noise) {
        double logVolume = 0;
        for (Factor factor : factors) {
            logVolume += factor.map().whiten(factor.block.gather(point, factor.point), factor.noise);
            factor.block.scatter(factor.noise, noise);
        }
        return logVolume;
    }

    /** As {@link Whitening#colour}, by the selected components. */
    public double colour(double[] noise, double[] point) {
        double logVolume = 0;
        for (Factor factor : factors) {
            logVolume += factor.map().colour(factor.block.gather(noise, factor.noise), factor.point);
            factor.block.scatter(factor.point, point);
        }
        return logVolume;
    }

    /** As {@link Whitening#pullBack}, at the point last whitened or coloured. */
    public void pullBack(double[] gradient, double[] noiseGradient) {
        for (Factor factor : factors) {
            factor.map().pullBack(factor.noise, factor.block.gather(gradient, factor.point), factor.gradient);
            factor.block.scatter(factor.gradient, noiseGradient);
        }
    }
}
