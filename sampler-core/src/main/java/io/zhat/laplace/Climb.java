package io.zhat.laplace;

import io.zhat.derivative.NumericGradient;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.optimize.Lbfgs;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;
import java.io.Serializable;

/**
 * The highest point that one search reached, on the unconstrained scale.
 *
 * @param summit the top of the density without the Jacobian
 * @param height that density there
 * @param inner the top of the density with the Jacobian, which keeps away from the bounds
 */
@SuppressWarnings("ArrayRecordComponent")
record Climb(double[] summit, double height, double[] inner, Work work) implements Serializable {
    private static final int MAX_STEPS = 5000;
    private static final double TOLERANCE = 1e-12;

    static Climb from(Model model, ChainSettings starts, long seed, int index) {
        Chain start = Chain.start(model, starts, seed, index);
        CountingDensity with = new CountingDensity(model.newDensity());
        CountingDensity without = new CountingDensity(model.newDensityWithoutJacobian());
        // Without the Jacobian the density levels out towards each bound, where a long first step would be stranded.
        double[] inner = climb(model, with, start.point()).point();
        Lbfgs summit = climb(model, without, inner);
        return new Climb(
                summit.point(),
                summit.logDensity(),
                inner,
                start.work().plus(with.work()).plus(without.work()));
    }

    private static Lbfgs climb(Model model, Density density, double[] start) {
        Lbfgs search = new Lbfgs(model.hasGradient() ? density : new NumericGradient(density), start);
        search.maximise(MAX_STEPS, TOLERANCE);
        return search;
    }
}
