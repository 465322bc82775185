package io.zhat.rows;

import io.zhat.model.Constrainer;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.model.PriorCorrection;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The rest of a {@link RowModel} plus a likelihood of its features, as a model that any method can run. */
public sealed class SummedModel implements Model permits TallModel {
    private static final long serialVersionUID = 1L;

    private final RowModel model;
    private final Likelihood likelihood;

    public SummedModel(RowModel model, Likelihood likelihood) {
        this.model = model;
        this.likelihood = likelihood;
    }

    public RowModel model() {
        return model;
    }

    public Likelihood likelihood() {
        return likelihood;
    }

    @Override
    public Optional<String> observationsDigest() {
        return model.observationsDigest();
    }

    @Override
    public Density newDensity() {
        return new Sum(model.rest().newDensity());
    }

    @Override
    public Density newDensityWithoutJacobian() {
        return new Sum(model.rest().newDensityWithoutJacobian());
    }

    @Override
    public double gradientCost() {
        return model.rest().gradientCost() + likelihood.cost();
    }

    @Override
    public Optional<String> explain(double[] point) {
        return model.rest().explain(point).or(() -> {
            double[] features = new double[model.features()];
            // Where there are no features the fault is the same in every row, so any will show it.
            if (!model.newFeatureMap().forward(point, features)) {
                Arrays.fill(features, Double.NaN);
            }
            return likelihood.explain(point, features);
        });
    }

    @Override
    public int dimension() {
        return model.rest().dimension();
    }

    @Override
    public List<Variable> variables() {
        return model.rest().variables();
    }

    @Override
    public Constrainer newConstrainer() {
        return model.rest().newConstrainer();
    }

    @Override
    public void unconstrain(Map<String, double[]> values, double[] point) {
        model.rest().unconstrain(values, point);
    }

    @Override
    public boolean hasGradient() {
        return true;
    }

    @Override
    public boolean isGradientTrusted() {
        return true;
    }

    @Override
    public Optional<Prior> prior() {
        return model.rest().prior();
    }

    @Override
    public List<Warning> evidenceWarnings() {
        return model.rest().evidenceWarnings();
    }

    @Override
    public Optional<PriorCorrection> priorCorrection() {
        return model.rest().priorCorrection();
    }

    @Override
    public double logAuxiliaryIntegral() {
        return model.rest().logAuxiliaryIntegral();
    }

    private final class Sum implements Density {
        private final Density rest;
        private final RowModel.FeatureMap map = model.newFeatureMap();
        private final Density rows = likelihood.newDensity();
        private final double[] features = new double[model.features()];
        private final double[] byFeatures = new double[features.length];

        Sum(Density rest) {
            this.rest = rest;
        }

        @Override
        public double logDensity(double[] point) {
            double value = rest.logDensity(point);
            if (!Double.isFinite(value)) {
                return value;
            }
            return map.forward(point, features) ? value + rows.logDensity(features) : Double.NaN;
        }

        /** Hands the rows all points together, so that they can share a pass. */
        @Override
        public void logDensities(IntFunction<double @Nullable []> points, double[] results) {
            double[] rests = new double[results.length];
            rows.logDensities(
                    i -> {
                        double[] point = points.apply(i);
                        rests[i] = point == null ? Double.NEGATIVE_INFINITY : rest.logDensity(point);
                        if (point != null && Double.isFinite(rests[i]) && !map.forward(point, features)) {
                            rests[i] = Double.NaN;
                        }
                        return Double.isFinite(rests[i]) ? features : null;
                    },
                    results);
            Arrays.setAll(results, i -> Double.isFinite(rests[i]) ? rests[i] + results[i] : rests[i]);
        }

        @Override
        public double logDensity(double[] point, double[] gradient) {
            double value = rest.logDensity(point, gradient);
            if (!Double.isFinite(value)) {
                return value;
            }
            value += map.forward(point, features) ? rows.logDensity(features, byFeatures) : Double.NaN;
            if (Double.isFinite(value)) {
                map.backward(byFeatures, gradient);
            }
            return value;
        }
    }
}
