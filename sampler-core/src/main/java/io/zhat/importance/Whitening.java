package io.zhat.importance;

import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;

/** Evaluates a {@link Component} for one thread: its map in both directions, its density and its draws. */
public final class Whitening implements Proposal.Sampler {
    /** The share of the noise that is multivariate Cauchy. It bounds the weights of any target with lighter tails. */
    static final double DEFENSIVE = 0.04;

    /** So many factors between 0.3 and 1.7 cannot overflow or underflow a product. */
    private static final int FACTORS_PER_LOG = 256;

    private final int[] order;
    private final double[] centre;
    private final Conditional[] conditionals;
    private final double defensive;
    private final double logBodyShare;
    private final double logCauchyConstant;
    private final double[] centred;
    private final double[] scales;
    private final double[] adjoint;
    private final double[] ownNoise;
    private final double[] scores;
    private final double[] factors;
    private double logBody;
    private double logNoise;
    private double squaredRadius;

    public Whitening(Component component) {
        this(component, DEFENSIVE);
    }

    Whitening(Component component, double defensive) {
        this.defensive = defensive;
        logBodyShare = StrictMath.log1p(-defensive);
        order = component.order;
        centre = component.centre;
        conditionals = component.conditionals;
        int dimension = order.length;
        double power = (dimension + 1) / 2.0;
        logCauchyConstant = PortableMath.log(defensive) + Gamma.logGamma(power) - power * PortableMath.log(Math.PI);
        centred = new double[dimension];
        scales = new double[dimension];
        adjoint = new double[dimension];
        ownNoise = new double[dimension];
        scores = new double[dimension];
        factors = new double[dimension];
    }

    /** Writes the noise that gives {@code point}, and returns log |d point / d noise|. */
    public double whiten(double[] point, double[] noise) {
        double logVolume = 0;
        for (int j = 0; j < order.length; j++) {
            logVolume += setScale(j);
            centred[j] = point[order[j]] - centre[j];
            noise[j] = (centred[j] - conditionals[j].mean(centred)) / scales[j];
        }
        return logVolume;
    }

    /** Writes the point that {@code noise} gives, and returns log |d point / d noise|. */
    public double colour(double[] noise, double[] point) {
        double logVolume = 0;
        for (int j = 0; j < order.length; j++) {
            logVolume += setScale(j);
            centred[j] = conditionals[j].mean(centred) + scales[j] * noise[j];
            point[order[j]] = centre[j] + centred[j];
        }
        return logVolume;
    }

    /**
     * Turns the gradient of a log density, at the point last whitened or coloured, into the gradient of that density
     * over the noise, with the Jacobian.
     */
    public void pullBack(double[] noise, double[] gradient, double[] noiseGradient) {
        for (int j = 0; j < order.length; j++) {
            adjoint[j] = gradient[order[j]];
        }
        for (int j = order.length - 1; j >= 0; j--) {
            Conditional c = conditionals[j];
            noiseGradient[j] = adjoint[j] * scales[j];
            Simd.axpy(adjoint[j], c.row, 0, adjoint, 0, c.row.length);
            if (c.slope != 0) {
                adjoint[c.parent] += c.slope * (noiseGradient[j] * noise[j] + 1);
            }
        }
    }

    @Override
    public double logDensity(double[] point) {
        double logVolume = whiten(point, ownNoise);
        logBody = logBodyShare;
        double product = 1;
        for (int j = 0; j < order.length; j++) {
            Conditional c = conditionals[j];
            if (c.skew == null) {
                logBody += c.tail.logDensity(ownNoise[j]);
                scores[j] = -ownNoise[j] * c.tail.weight(ownNoise[j]);
            } else {
                logBody += c.skew.evaluate(ownNoise, j, factors, scores);
                product *= factors[j];
            }
            if (product != 1 && (j % FACTORS_PER_LOG == 0 || j == order.length - 1)) {
                logBody += PortableMath.log(product);
                product = 1;
            }
        }
        squaredRadius = Simd.dot(ownNoise, ownNoise);
        logNoise = LogSpace.add(
                logBody, logCauchyConstant - 0.5 * (order.length + 1) * PortableMath.log(1 + squaredRadius));
        double logDensity = logNoise - logVolume;
        return Double.isFinite(logDensity) ? logDensity : LogSpace.ZERO;
    }

    @Override
    public double logDensity(double[] point, double[] gradient) {
        double logDensity = logDensity(point);
        Arrays.fill(gradient, 0);
        addGradient(1, gradient);
        return logDensity;
    }

    /** Adds {@code factor} times the gradient at the point of the last {@link #logDensity(double[])}. */
    void addGradient(double factor, double[] gradient) {
        double body = PortableMath.exp(logBody - logNoise);
        double cauchy = (1 - body) * (order.length + 1) / (1 + squaredRadius);
        Arrays.fill(adjoint, 0);
        for (int j = order.length - 1; j >= 0; j--) {
            Conditional c = conditionals[j];
            double score = body * scores[j] - cauchy * ownNoise[j];
            double direct = score / scales[j];
            gradient[order[j]] += factor * (adjoint[j] + direct);
            Simd.axpy(-direct, c.row, 0, adjoint, 0, c.row.length);
            if (c.slope != 0) {
                adjoint[c.parent] -= c.slope * (score * ownNoise[j] + 1);
            }
        }
    }

    @Override
    public void draw(RandomStream random, double[] point) {
        boolean cauchy = random.nextDouble() < defensive;
        double stretch = cauchy ? 1 / random.nextNormal() : 1;
        for (int j = 0; j < order.length; j++) {
            ownNoise[j] = cauchy ? stretch * random.nextNormal() : conditionals[j].drawNoise(random);
        }
        colour(ownNoise, point);
    }

    private double setScale(int j) {
        Conditional c = conditionals[j];
        if (c.slope == 0) {
            scales[j] = c.scale;
            return c.logScale;
        }
        double logScale = c.logScale + c.slope * centred[c.parent];
        scales[j] = PortableMath.exp(logScale);
        return logScale;
    }
}
