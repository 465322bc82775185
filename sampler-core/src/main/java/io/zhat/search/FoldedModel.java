package io.zhat.search;

import io.zhat.importance.LogSpace;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.pilot.ForwardingModel;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** One labelling of a symmetric model, with the mass of all. Its integral is the same, and so is that of its prior. */
final class FoldedModel extends ForwardingModel {
    private static final long serialVersionUID = 1L;

    private final Symmetry symmetry;

    FoldedModel(Model model, Symmetry symmetry) {
        super(model);
        this.symmetry = symmetry;
    }

    @Override
    public Density newDensity() {
        return folded(model.newDensity());
    }

    @Override
    public Optional<Prior> prior() {
        return model.prior().map(whole -> new Prior() {
            @Override
            public Density newDensity() {
                return folded(whole.newDensity());
            }

            @Override
            public void draw(UniformRandomProvider random, double[] point) {
                whole.draw(random, point);
                System.arraycopy(symmetry.fold(model, point), 0, point, 0, point.length);
            }

            @Override
            public boolean isComplete() {
                return whole.isComplete();
            }
        });
    }

    private Density folded(Density density) {
        double logOrder = symmetry.logOrder();
        return new Density() {
            @Override
            public double logDensity(double[] point) {
                return symmetry.contains(point) ? density.logDensity(point) + logOrder : LogSpace.ZERO;
            }

            @Override
            public double logDensity(double[] point, double[] gradient) {
                return symmetry.contains(point) ? density.logDensity(point, gradient) + logOrder : LogSpace.ZERO;
            }

            @Override
            public void logDensities(IntFunction<double @Nullable []> points, double[] results) {
                density.logDensities(
                        i -> {
                            double[] point = points.apply(i);
                            return point != null && symmetry.contains(point) ? point : null;
                        },
                        results);
                Arrays.setAll(results, i -> results[i] + logOrder);
            }
        };
    }
}
