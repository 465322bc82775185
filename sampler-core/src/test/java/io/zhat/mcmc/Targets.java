package io.zhat.mcmc;

import io.zhat.adapt.MetricKind;
import io.zhat.model.Density;
import io.zhat.model.Model;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Densities with known answers. */
public final class Targets {
    static final double CORRELATION = 0.8;

    /** A log density that also writes its gradient. */
    public interface Function extends Serializable {
        double at(double[] x, double[] gradient);
    }

    private record Simple(int dimension, Function function) implements Model {
        @Override
        public Density newDensity() {
            double[] unused = new double[dimension];
            return new Density() {
                @Override
                public double logDensity(double[] point) {
                    return function.at(point, unused);
                }

                @Override
                public double logDensity(double[] point, double[] gradient) {
                    return function.at(point, gradient);
                }
            };
        }
    }

    private Targets() {}

    public static Model of(int dimension, Function function) {
        return new Simple(dimension, function);
    }

    /** A normal autoregression: coordinate i has spread growth^i, and that correlation with its neighbours. */
    static Model normal(int dimension, double correlation, double growth) {
        double[] scales = IntStream.range(0, dimension)
                .mapToDouble(i -> Math.pow(growth, i))
                .toArray();
        double precision = 1 / (1 - correlation * correlation);
        return of(dimension, (x, gradient) -> {
            double logDensity = -0.5 * x[0] * x[0];
            gradient[0] = -x[0];
            for (int i = 1; i < dimension; i++) {
                double shock = x[i] / scales[i] - correlation * x[i - 1] / scales[i - 1];
                logDensity -= 0.5 * precision * shock * shock;
                gradient[i] = -precision * shock / scales[i];
                gradient[i - 1] += precision * shock * correlation / scales[i - 1];
            }
            return logDensity;
        });
    }

    static Model bivariateNormal() {
        return normal(2, CORRELATION, 1);
    }

    /** x[0] is normal with that spread, and is the log variance of the rest. */
    static Model funnel(int dimension, double spread) {
        return of(dimension, (x, gradient) -> {
            double precision = Math.exp(-x[0]);
            double squares = 0;
            for (int i = 1; i < dimension; i++) {
                squares += x[i] * x[i];
                gradient[i] = -x[i] * precision;
            }
            gradient[0] = -x[0] / (spread * spread) - 0.5 * (dimension - 1) + 0.5 * squares * precision;
            return -0.5 * (x[0] * x[0] / (spread * spread) + (dimension - 1) * x[0] + squares * precision);
        });
    }

    /** Normals of spread 0.1 at -1 and 1, the first with that log weight against the second. */
    static Model twoModes(double logWeight) {
        return of(1, (x, gradient) -> {
            double left = logWeight - 50 * (x[0] + 1) * (x[0] + 1);
            double right = -50 * (x[0] - 1) * (x[0] - 1);
            double total = Math.max(left, right) + Math.log1p(Math.exp(-Math.abs(left - right)));
            gradient[0] = -100 * (Math.exp(left - total) * (x[0] + 1) + Math.exp(right - total) * (x[0] - 1));
            return total;
        });
    }

    /** A block of {@link #bivariateNormal()} that is drawn exactly. */
    static Block normalBlock(int coordinate, double relaxation) {
        return Block.normal(coordinate, x -> CORRELATION * x[1 - coordinate], x -> 0.6, relaxation);
    }

    /** An independence proposal for two coordinates that is off centre, so that its Hastings ratio matters. */
    static MarkovProposal shiftedProposal(boolean withRatio) {
        return new MarkovProposal() {
            private static final long serialVersionUID = 1L;

            @Override
            public void draw(double[] from, UniformRandomProvider random, double[] to) {
                for (int i = 0; i < to.length; i++) {
                    double uniform = random.nextDouble();
                    to[i] = 0.5 + Math.log(uniform / (1 - uniform));
                }
            }

            @Override
            public double logDensity(double[] from, double[] to) {
                return withRatio ? -2 * Math.log(Math.cosh(0.5 * to[0] - 0.25) * Math.cosh(0.5 * to[1] - 0.25)) : 0;
            }
        };
    }

    /** Every kernel that suits any target of two coordinates. */
    static Stream<org.junit.jupiter.api.Named<ChainSettings>> kernels() {
        Map<String, ChainSettings> all = new LinkedHashMap<>();
        for (Method method : Method.values()) {
            all.put(method.label(), ChainSettings.of(method));
        }
        all.put("nuts, diagonal", ChainSettings.of(Method.NUTS).withMetric(MetricKind.DIAGONAL));
        all.put("nuts, low rank", ChainSettings.of(Method.NUTS).withMetric(MetricKind.LOW_RANK));
        all.put("nuts, deep trees", ChainSettings.of(Method.NUTS).withStepSize(0.15));
        all.put(
                "nuts, split steps",
                ChainSettings.of(Method.NUTS).withAdaptDelta(0.3).withMetric(MetricKind.UNIT));
        all.put("hmc, fixed", ChainSettings.of(Method.HMC).withStepSize(0.6).withSteps(3));
        all.put("mh, fixed", ChainSettings.of(Method.MH).withStepSize(1));
        all.put("mh, own proposal", ChainSettings.of(MetropolisHastings.of(shiftedProposal(true))));
        all.put(
                "gibbs, blocks",
                ChainSettings.of(Gibbs.of(
                        Block.of(ChainSettings.of(Method.NUTS), 1), Block.of(ChainSettings.of(Method.SLICE), 0))));
        return all.entrySet().stream().map(entry -> org.junit.jupiter.api.Named.of(entry.getKey(), entry.getValue()));
    }
}
