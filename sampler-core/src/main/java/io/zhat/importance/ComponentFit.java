package io.zhat.importance;

import io.zhat.linalg.Cholesky;
import io.zhat.linalg.Matrices;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.Optional;

/** Fits one {@link Component} to weighted points. A fit is absent where the points cannot support it. */
public final class ComponentFit {

    /** Above this a trial has too few effective draws for a full covariance. */
    private static final int MAX_DENSE_DIMENSION = 500;

    private ComponentFit() {}

    /**
     * Returns the fit in which coordinates depend on a few shared ones.
     *
     * @param whole whether the points follow the density of their gradients, rather than a part cut from it
     */
    public static Optional<Component> structured(Population population, boolean whole) {
        if (population.effectiveSize() < 12
                || population.effectiveSize()
                        < 1.5 * Math.min(population.dimension(), SharedCoordinates.FULL_DIMENSION)) {
            return Optional.empty();
        }
        Columns columns = new Columns(population);
        SharedCoordinates shared = new SharedCoordinates(columns);
        ConditionalFit fit =
                new ConditionalFit(columns, shared, whole && columns.dimension() > SharedCoordinates.FULL_DIMENSION);
        Conditional[] conditionals = new Conditional[columns.dimension()];
        Arrays.setAll(conditionals, fit::fit);
        for (Conditional c : conditionals) {
            if (!Double.isFinite(c.shift + c.logScale + c.slope + Simd.sum(c.row, 0, c.row.length))) {
                return Optional.empty();
            }
            // A sample never shows how far a funnel goes, so whatever sets scales gets room to spare.
            if (c.slope != 0 && conditionals[c.parent].tail.compareTo(Tail.T4) > 0) {
                conditionals[c.parent] = conditionals[c.parent].withTail(Tail.T4);
            }
        }
        double[] centre =
                Arrays.stream(shared.order).mapToDouble(j -> columns.centre[j]).toArray();
        return Optional.of(new Component(shared.order, centre, conditionals));
    }

    /**
     * Returns the normal distribution with a full covariance, for dimensions in which the structured fit has none. Its
     * precision is minus the regression of gradients on points, which is exact for a normal target.
     */
    static Optional<Component> dense(Population population) {
        int dimension = population.dimension();
        if (dimension <= SharedCoordinates.FULL_DIMENSION
                || dimension > MAX_DENSE_DIMENSION
                || population.effectiveSize() < 1.5 * dimension) {
            return Optional.empty();
        }
        Columns columns = new Columns(population);
        double[][] points =
                Arrays.stream(columns.values).map(columns::deviations).toArray(double[][]::new);
        double[][] gradients =
                Arrays.stream(columns.gradients).map(columns::deviations).toArray(double[][]::new);
        double[] mean = new double[dimension];
        Arrays.setAll(mean, j -> columns.centre[j] + columns.mean(columns.values[j]));
        return Cholesky.of(Matrices.gram(points)).flatMap(covariance -> {
            if (gradients.length == 0) {
                return Component.normal(mean, covariance.inverse());
            }
            double[][] precision = new double[dimension][];
            for (int j = 0; j < dimension; j++) {
                precision[j] = Arrays.stream(Matrices.times(points, gradients[j]))
                        .map(product -> -product)
                        .toArray();
                covariance.solve(precision[j]);
            }
            return Component.normal(mean, precision);
        });
    }
}
