package io.zhat.stan.library.special;

import io.zhat.stan.graph.Real;

/** A polynomial by its coefficients from the constant term up. */
final class Polynomial {
    private final double[] coefficients;

    Polynomial(double... coefficients) {
        this.coefficients = coefficients;
    }

    double at(double x) {
        double sum = coefficients[coefficients.length - 1];
        for (int i = coefficients.length - 2; i >= 0; i--) {
            sum = sum * x + coefficients[i];
        }
        return sum;
    }

    Real at(Real x) {
        if (x.isConstant()) {
            return Real.of(at(x.value()));
        }
        Real sum = Real.of(coefficients[coefficients.length - 1]);
        for (int i = coefficients.length - 2; i >= 0; i--) {
            sum = sum.times(x).plus(coefficients[i]);
        }
        return sum;
    }
}
