package io.zhat.mcmc;

import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds where a chain begins. Given values are used as they are. Otherwise a kernel with gradients optimises from several
 * random points and takes the first path, not the best, that found a fair share of the mass. Chains thus avoid modes
 * that hold nothing, and still spread over those that matter, where R-hat will see them disagree.
 */
record Initialiser(
        Model model, Density density, Kernel.Factory method, Map<String, double[]> given, RandomStream random) {
    /** Fifty in the first box and then thirty in each, which usually finds a support that fills a tenth of one. */
    private static final int ATTEMPTS = 200;
    /** Half-widths of the boxes for random points. The first is Stan's, and the others are tried if it keeps failing. */
    private static final double[] RADII = {2, 0.5, 0.05, 8, 50};

    /** A mode that draws half of all paths and holds nothing then catches one chain in a thousand. */
    private static final int MOST_PATHS = 10;
    /** Such a mode then catches one chain in eight, which R-hat shows. */
    private static final int FEWEST_PATHS = 3;
    /** With more coordinates the noise in the estimates hides any difference in mass, so one path is made. */
    private static final int LARGE = 10_000;

    /** Moves {@code position} to the start, and tells the kernel what was learnt of the scales there. */
    void begin(Position position, Kernel kernel, Optional<Scout> scout) {
        position.copyFrom(finitePoint());
        if (!method.usesGradient() || !given.isEmpty() || model.dimension() == 0) {
            return;
        }
        List<PathfinderStart> paths = paths(position.point());
        PathfinderStart first = firstFair(paths);
        PathfinderStart chosen =
                scout.map(own -> own.choose(paths, first, density, random)).orElse(first);
        Position there = new Position(model.dimension());
        there.moveTo(chosen.point(), 0);
        if (isFinite(there)) {
            position.copyFrom(there);
            kernel.suggestScales(chosen.scales());
        }
    }

    /** A mode e^10 times lighter is negligible, and two estimates differ by chance by about sqrt(d). */
    private double margin() {
        return 10 + 2 * Math.sqrt(model.dimension());
    }

    private List<PathfinderStart> paths(double[] first) {
        int dimension = model.dimension();
        List<PathfinderStart> paths = new ArrayList<>(List.of(PathfinderStart.from(first, density, random)));
        double best = paths.get(0).logMass();
        double worst = best;
        // Paths cost more and say less as the dimension grows, so their number falls above 40. Unequal ones call for
        // more.
        int planned = dimension > LARGE ? 1 : Math.max(FEWEST_PATHS, Math.min(MOST_PATHS, 400 / dimension));
        while (paths.size() < (best - worst > margin() ? planned + planned / 2 : planned)) {
            Position start = new Position(dimension);
            PathfinderStart path = PathfinderStart.from(search(start) ? start.point() : first, density, random);
            paths.add(path);
            best = Math.max(best, path.logMass());
            worst = Math.min(worst, path.logMass());
        }
        return paths;
    }

    private PathfinderStart firstFair(List<PathfinderStart> paths) {
        double fair = paths.stream().mapToDouble(PathfinderStart::logMass).max().orElseThrow() - margin();
        return paths.stream().filter(path -> path.logMass() >= fair).findFirst().orElseThrow();
    }

    /** Returns a random point, with the given values in it, where the density and any gradient are finite. */
    Position finitePoint() {
        Position position = new Position(model.dimension());
        if (search(position)) {
            return position;
        }
        scatter(RADII[0], position.point());
        String what = method.usesGradient() ? "the log density or its gradient" : "the log density";
        String where = given.isEmpty()
                ? " is not finite at any of " + ATTEMPTS + " random starting points"
                : " is not finite at the given starting values";
        throw new BadInputException("no finite starting point: " + what + where
                + model.explain(position.point()).map(reason -> "\n" + reason).orElse("")
                + "\nDeclare the bounds that the parameters need, or give " + (given.isEmpty() ? "" : "other ")
                + "starting values with --init.");
    }

    private boolean search(Position position) {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            scatter(RADII[attempt < ATTEMPTS / 4 ? 0 : attempt % RADII.length], position.point());
            if (isFinite(position)) {
                return true;
            }
        }
        return false;
    }

    private void scatter(double radius, double[] point) {
        Arrays.setAll(point, i -> random.nextDouble(-radius, radius));
        method.disperse(point, random);
        if (!given.isEmpty()) {
            model.unconstrain(given, point);
        }
    }

    private boolean isFinite(Position position) {
        position.evaluate(density, method.usesGradient());
        return Double.isFinite(position.logDensity() + Simd.sum(position.gradient(), 0, model.dimension()));
    }
}
