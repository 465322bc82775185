package io.zhat.importance;

import io.zhat.diagnostics.Samples;
import io.zhat.model.Density;
import io.zhat.model.Prior;
import io.zhat.random.RandomStream;
import io.zhat.task.CountingDensity;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Evaluates a {@link Mixture} for one thread. */
public final class MixtureSampler implements Proposal.Sampler {
    private final Whitening[] parts;
    private final @Nullable Prior prior;
    private final @Nullable Density priorDensity;

    /** These three have an entry for each component, then one for the prior if it takes part. */
    private final double[] shares;

    private final double[] logShares;
    private final double[] terms;
    private double logTotal;

    MixtureSampler(Mixture mixture, @Nullable Prior prior) {
        this.prior = prior;
        priorDensity = prior == null ? null : new CountingDensity(prior.newDensity());
        parts = mixture.components().stream().map(Whitening::new).toArray(Whitening[]::new);
        shares = new double[parts.length + (prior == null ? 0 : 1)];
        double priorShare = mixture.priorShare();
        Arrays.setAll(
                shares,
                k -> k < parts.length ? (1 - priorShare) * mixture.shares().get(k) : priorShare);
        logShares = Arrays.stream(shares).map(Math::log).toArray();
        terms = new double[shares.length];
    }

    public int size() {
        return parts.length;
    }

    public Whitening part(int k) {
        return parts[k];
    }

    @Override
    public double logDensity(double[] point) {
        return total(point, priorDensity == null ? LogSpace.ZERO : priorDensity.logDensity(point));
    }

    @Override
    public double logDensity(double[] point, double[] gradient) {
        total(point, priorDensity == null ? LogSpace.ZERO : priorDensity.logDensity(point, gradient));
        double priorPart = priorDensity == null ? 0 : responsibility(parts.length);
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] = priorPart > 0 ? priorPart * gradient[i] : 0;
        }
        for (int k = 0; k < parts.length; k++) {
            if (terms[k] - logTotal > -30) {
                parts[k].addGradient(responsibility(k), gradient);
            }
        }
        return logTotal;
    }

    /** Returns the probability that component k drew the point that was last evaluated. */
    public double responsibility(int k) {
        return LogSpace.ratio(terms[k], logTotal);
    }

    /** Draws a component with the probabilities of {@link #responsibility}. */
    public int drawResponsible(RandomStream random) {
        double rest = random.nextDouble();
        int k = 0;
        while (k < parts.length - 1 && rest >= responsibility(k)) {
            rest -= responsibility(k++);
        }
        return k;
    }

    @Override
    public void draw(RandomStream random, double[] point) {
        double rest = random.nextDouble();
        int k = 0;
        while (k < shares.length - 1 && rest >= shares[k]) {
            rest -= shares[k++];
        }
        if (prior != null && k == parts.length) {
            prior.draw(random, point);
        } else {
            parts[k].draw(random, point);
        }
    }

    private double total(double[] point, double logPrior) {
        for (int k = 0; k < terms.length; k++) {
            terms[k] = logShares[k] + (k < parts.length ? parts[k].logDensity(point) : logPrior);
        }
        logTotal = terms.length == 1 ? terms[0] : Samples.logSumExp(terms);
        return logTotal;
    }
}
