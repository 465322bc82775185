package io.zhat.importance;

import io.zhat.diagnostics.Samples;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Evaluates a {@link Mixture} for one thread. */
public final class MixtureSampler implements Proposal.Sampler {
    /** A component whose log responsibility is below this adds less than rounding to the gradient. */
    private static final double NEGLIGIBLE = -30;

    private final Whitening[] parts;
    private final double[] shares;
    private final double[] logShares;
    private final double[] terms;
    private double logTotal;

    MixtureSampler(Mixture mixture, double defensive) {
        parts = mixture.components().stream()
                .map(part -> new Whitening(part, defensive))
                .toArray(Whitening[]::new);
        shares = mixture.shares().stream().mapToDouble(Double::doubleValue).toArray();
        logShares = Arrays.stream(shares).map(PortableMath::log).toArray();
        terms = new double[shares.length];
    }

    public int size() {
        return parts.length;
    }

    Whitening part(int k) {
        return parts[k];
    }

    @Override
    public double logDensity(double[] point) {
        for (int k = 0; k < terms.length; k++) {
            terms[k] = logShares[k] + parts[k].logDensity(point);
        }
        logTotal = terms.length == 1 ? terms[0] : Samples.logSumExp(terms);
        return logTotal;
    }

    @Override
    public double logDensity(double[] point, double[] gradient) {
        logDensity(point);
        Arrays.fill(gradient, 0);
        for (int k = 0; k < parts.length; k++) {
            if (terms[k] - logTotal > NEGLIGIBLE) {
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
    int drawResponsible(RandomStream random) {
        return pick(this::responsibility, random);
    }

    @Override
    public void draw(RandomStream random, double[] point) {
        parts[pick(k -> shares[k], random)].draw(random, point);
    }

    private int pick(IntToDoubleFunction probability, RandomStream random) {
        double rest = random.nextDouble();
        int k = 0;
        while (k < parts.length - 1 && rest >= probability.applyAsDouble(k)) {
            rest -= probability.applyAsDouble(k++);
        }
        return k;
    }
}
