package io.zhat.laplace;

import io.zhat.derivative.NumericGradient;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * The highest point that one search reached, on the unconstrained scale.
 *
 * @param summit the top of the density without the Jacobian
 * @param height that density there
 * @param inner the top of the density with the Jacobian, which keeps away from the bounds
 */
@SuppressWarnings("ArrayRecordComponent")
record Climb(double[] summit, double height, double[] inner, Work work) implements Serializable {
    private static final int CAREFUL_STARTS = 3;
    private static final int MAX_STEPS = 5000;
    private static final double TOLERANCE = 1e-12;

    static Climb from(Model model, List<Map<String, double[]>> inits, long seed, int index) {
        // A kernel with gradients starts from the best of several points, and one without from the first.
        Method method = index < CAREFUL_STARTS ? Method.defaultFor(model) : Method.MH;
        Chain start = Chain.start(model, ChainSettings.of(method).withInits(inits), seed, index);
        CountingDensity with = new CountingDensity(model.newDensity());
        CountingDensity without = new CountingDensity(model.newDensityWithoutJacobian());
        double[] first = start.point();
        if (inits.isEmpty() && index % 2 == 1 && model.prior().isPresent()) {
            double[] drawn = new double[first.length];
            model.prior().orElseThrow().draw(RandomStream.of(seed, "laplace start", index), drawn);
            first = Double.isFinite(with.logDensity(drawn)) ? drawn : first;
        }
        // Without the Jacobian the density levels out towards each bound, where a long first step would be stranded.
        double[] inner = climb(model, with, first).point();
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
