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
import io.zhat.task.TaskRunner;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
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
    private static final int STARTS = 16;
    private static final int CAREFUL_STARTS = 3;
    private static final int MAX_STEPS = 5000;
    private static final double TOLERANCE = 1e-12;

    /** Returns the climbs from all starts, the highest first. */
    static List<Climb> all(TaskRunner runner, List<Map<String, double[]>> inits, long seed) {
        Comparator<Climb> highestFirst =
                Comparator.comparingDouble(Climb::height).reversed();
        List<Climb> climbs = new ArrayList<>(
                runner.run("search for the mode", STARTS, (model, index) -> dispersed(model, inits, seed, index)));
        if (inits.isEmpty()) {
            // A change of sign is the commonest symmetry, and the mirror image may have a far smaller basin.
            double[] mirrored = Arrays.stream(Collections.min(climbs, highestFirst).inner)
                    .map(x -> -x)
                    .toArray();
            climbs.addAll(
                    runner.run("search from the mirror image", 1, (model, index) -> from(model, mirrored, Work.NONE)));
        }
        climbs.sort(highestFirst);
        return climbs;
    }

    private static Climb dispersed(Model model, List<Map<String, double[]>> inits, long seed, int index) {
        if (inits.isEmpty() && index % 2 == 1 && model.prior().isPresent()) {
            double[] drawn = new double[model.dimension()];
            model.prior().orElseThrow().draw(RandomStream.of(seed, "laplace start", index), drawn);
            return from(model, drawn, Work.NONE);
        }
        // A kernel with gradients starts from the best of several points, and one without from the first.
        Method method = index < CAREFUL_STARTS ? Method.defaultFor(model) : Method.MH;
        Chain start = Chain.start(model, ChainSettings.of(method).withInits(inits), seed, index);
        return from(model, start.point(), start.work());
    }

    /** From a start without mass the climb goes nowhere, and its height is minus infinity. */
    private static Climb from(Model model, double[] start, Work before) {
        CountingDensity with = new CountingDensity(model.newDensity());
        CountingDensity without = new CountingDensity(model.newDensityWithoutJacobian());
        // Without the Jacobian the density levels out towards each bound, where a long first step would be stranded.
        double[] inner = climb(model, with, start).point();
        Lbfgs summit = climb(model, without, inner);
        return new Climb(
                summit.point(),
                summit.logDensity(),
                inner,
                before.plus(with.work()).plus(without.work()));
    }

    private static Lbfgs climb(Model model, Density density, double[] start) {
        Lbfgs search = new Lbfgs(model.hasGradient() ? density : new NumericGradient(density), start);
        search.maximise(MAX_STEPS, TOLERANCE);
        return search;
    }
}
