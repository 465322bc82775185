package io.zhat.linalg;

import io.zhat.simd.Simd;

/** Products of dense matrices. */
public final class Matrices {
    private Matrices() {}

    public static double[][] identity(int size) {
        double[][] identity = new double[size][size];
        for (int i = 0; i < size; i++) {
            identity[i][i] = 1;
        }
        return identity;
    }

    /** Returns the transpose of a matrix with at least one row. */
    public static double[][] transpose(double[][] matrix) {
        double[][] transposed = new double[matrix[0].length][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < transposed.length; j++) {
                transposed[j][i] = matrix[i][j];
            }
        }
        return transposed;
    }

    /** Returns the product of a matrix and a vector. */
    public static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[matrix.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = Simd.dot(matrix[i], vector);
        }
        return product;
    }

    /** Returns the sum of the rows, of which there is at least one, each times its weight. */
    public static double[] combine(double[] weights, double[][] rows) {
        double[] sum = new double[rows[0].length];
        for (int i = 0; i < rows.length; i++) {
            Simd.axpy(weights[i], rows[i], 0, sum, 0, sum.length);
        }
        return sum;
    }

    /** Returns A A', the inner products of the rows of A. */
    public static double[][] gram(double[][] rows) {
        double[][] gram = new double[rows.length][rows.length];
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j <= i; j++) {
                gram[i][j] = Simd.dot(rows[i], rows[j]);
                gram[j][i] = gram[i][j];
            }
        }
        return gram;
    }
}
