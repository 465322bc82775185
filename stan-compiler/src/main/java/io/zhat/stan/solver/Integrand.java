package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Rejection;

/** A function under an integral. It remembers the points and weights that make up the integral, for the gradient. */
final class Integrand {
    private static final int NUMBERS_FOR_A_POINT = 3;

    private final BoundFunction f;
    private final Trail points = new Trail();

    Integrand(BoundFunction f) {
        this.f = f;
    }

    void start(double[] inputs) {
        f.bind(inputs);
        points.clear();
    }

    double at(double x, double distance) {
        f.in[0] = x;
        f.in[1] = distance;
        f.evaluate();
        return f.out[0];
    }

    /** Makes the point last evaluated a part of the integral. */
    void keep(double weight) {
        points.add(f.in, 2);
        points.add(weight);
    }

    int mark() {
        return points.size();
    }

    /** Multiplies the weights of the points between two marks. */
    void scale(int from, int to, double factor) {
        for (int point = from; point < to; point += NUMBERS_FOR_A_POINT) {
            points.numbers()[point + 2] *= factor;
        }
    }

    void pullBack(double adjoint, double[] inputAdjoint) {
        for (int point = 0; point < points.size(); point += NUMBERS_FOR_A_POINT) {
            double weight = points.get(point + 2);
            if (weight != 0) {
                boolean vanishes = at(points.get(point), points.get(point + 1)) == 0;
                f.weights[0] = adjoint * weight;
                f.clear();
                f.pullBack();
                // Far in a tail, a derivative may be 0 times infinity.
                if (!vanishes || Double.isFinite(Simd.sum(f.adjoint, 2, f.adjoint.length - 2))) {
                    f.collect(inputAdjoint);
                }
            }
        }
    }

    /** Returns f at a limit. Where f is not defined there, only a limit that is a parameter suffers from the NaN. */
    double atLimit(double limit) {
        try {
            return Double.isInfinite(limit) ? 0 : at(limit, 0);
        } catch (Rejection undefined) {
            return Double.NaN;
        }
    }
}
