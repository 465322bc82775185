package io.zhat.adapt;

import io.zhat.linalg.Cholesky;
import io.zhat.linalg.Matrices;
import io.zhat.linalg.SymmetricEigen;
import io.zhat.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The principal axes of the normal distribution that is nearest to some draws in Fisher divergence (Seyboldt, Carlson and
 * Carpenter 2026). Its covariance S solves S cov(gradients) S = cov(draws). For a normal target that is exact as soon as
 * there are more draws than dimensions, wherever the draws lie. With fewer, only the span of the data has axes.
 *
 * @param directions orthonormal vectors
 */
@SuppressWarnings("ArrayRecordComponent")
record PrincipalAxes(double[][] directions, double[] variances) {
    /** Takes centred rows of about unit scale. There are no axes if the arithmetic breaks down. */
    static PrincipalAxes fit(double[][] points, double[][] gradients) {
        int dimension = points[0].length;
        // At full rank the ridge only absorbs rounding. Below it, it keeps directions without data near unit variance.
        double ridge = points.length > dimension + 1 ? 1e-7 : 1e-3;
        if (dimension <= 2 * points.length) {
            return solve(points, gradients, ridge);
        }
        double[][] basis = span(points, gradients);
        PrincipalAxes inSpan = solve(project(points, basis), project(gradients, basis), ridge);
        Arrays.setAll(inSpan.directions, k -> Matrices.combine(inSpan.directions[k], basis));
        return inSpan;
    }

    /** Returns about how many operations {@link #fit} takes: two eigendecompositions, and products with the draws. */
    static double operations(int dimension, int draws) {
        double size = Math.min(dimension, 2.0 * draws);
        return 25 * size * size * size + 10 * size * draws * dimension;
    }

    /** With cov(gradients) = L L', S = B B' where B = inverse(L') (L' cov(draws) L)^(1/4). */
    private static PrincipalAxes solve(double[][] points, double[][] gradients, double ridge) {
        Optional<Cholesky> factored = Cholesky.of(covariance(gradients, ridge));
        if (factored.isEmpty() || factored.get().dimension() == 0) {
            return new PrincipalAxes(new double[0][], new double[0]);
        }
        Cholesky factor = factored.get();
        double[][] product = covariance(points, ridge);
        for (int side = 0; side < 2; side++) {
            product = Matrices.transpose(product);
            for (double[] row : product) {
                factor.multiplyTransposed(row, row);
            }
        }
        SymmetricEigen inner = SymmetricEigen.of(product);
        double[][] columns = new double[inner.size()][];
        for (int k = 0; k < columns.length; k++) {
            columns[k] = new double[columns.length];
            double root = Math.sqrt(Math.sqrt(Math.max(inner.value(k), ridge * ridge)));
            Simd.axpy(root, inner.vector(k), 0, columns[k], 0, columns.length);
            factor.solveTransposed(columns[k]);
        }
        SymmetricEigen outer = SymmetricEigen.of(Matrices.gram(Matrices.transpose(columns)));
        int[] sound = IntStream.range(0, outer.size())
                .filter(k -> outer.value(k) > 0 && Double.isFinite(outer.value(k)))
                .toArray();
        return new PrincipalAxes(
                Arrays.stream(sound).mapToObj(outer::vector).toArray(double[][]::new),
                Arrays.stream(sound).mapToDouble(outer::value).toArray());
    }

    private static double[][] covariance(double[][] rows, double ridge) {
        double[][] covariance = Matrices.gram(Matrices.transpose(rows));
        for (int i = 0; i < covariance.length; i++) {
            for (int j = 0; j < covariance.length; j++) {
                covariance[i][j] /= rows.length;
            }
            covariance[i][i] += ridge;
        }
        return covariance;
    }

    /** Gram-Schmidt. A row with under 1e-4 of its length left is dropped, which bounds the loss of orthogonality. */
    private static double[][] span(double[][] points, double[][] gradients) {
        List<double[]> basis = new ArrayList<>();
        for (int i = 0; i < 2 * points.length; i++) {
            double[] row = i % 2 == 0 ? points[i / 2] : gradients[i / 2];
            double[] rest = row.clone();
            for (double[] unit : basis) {
                Simd.axpy(-Simd.dot(unit, rest), unit, 0, rest, 0, rest.length);
            }
            double square = Simd.dot(rest, rest);
            if (square > 1e-8 * Simd.dot(row, row)) {
                double[] unit = new double[rest.length];
                Simd.axpy(1 / Math.sqrt(square), rest, 0, unit, 0, rest.length);
                basis.add(unit);
            }
        }
        return basis.toArray(double[][]::new);
    }

    private static double[][] project(double[][] rows, double[][] basis) {
        return Arrays.stream(rows).map(row -> Matrices.times(basis, row)).toArray(double[][]::new);
    }
}
