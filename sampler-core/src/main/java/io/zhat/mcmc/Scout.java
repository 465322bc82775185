package io.zhat.mcmc;

import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * One of two chains that start as far apart as the mass allows, at the two ends of a random direction. Left to chance,
 * four chains share one of two equal modes once in eight runs, and R-hat then sees nothing.
 *
 * @param side 1 or -1
 */
record Scout(long seed, int side) {
    /** Returns the part of the chain with this start, which only the first two have. */
    static Optional<Scout> of(long seed, int start) {
        return start < 2 ? Optional.of(new Scout(seed, 1 - 2 * start)) : Optional.empty();
    }

    /** Adds a path from the mirror image of the usual choice, since modes often differ in a sign, and takes the farthest. */
    PathfinderStart choose(List<PathfinderStart> paths, PathfinderStart usual, Density density, RandomStream random) {
        int dimension = usual.point().length;
        List<PathfinderStart> all = new ArrayList<>(paths);
        double[] mirrored = Arrays.stream(usual.point()).map(x -> -x).toArray();
        double[] gradient = new double[dimension];
        if (Double.isFinite(density.logDensity(mirrored, gradient) + Simd.sum(gradient, 0, dimension))) {
            all.add(PathfinderStart.from(mirrored, density, random));
        }
        // A mode that is sought out must be one that matters: e^2 times lighter at most, beside the estimates' noise.
        double least =
                all.stream().mapToDouble(PathfinderStart::logMass).max().orElseThrow() - 2 - Math.sqrt(dimension);
        double[] direction = DoubleStream.generate(RandomStream.of(seed, "scouts", 0)::nextNormal)
                .limit(dimension)
                .toArray();
        return all.stream()
                .filter(path -> path.logMass() >= least)
                .max(Comparator.comparingDouble(path -> side * Simd.dot(direction, path.point())))
                .orElse(usual);
    }
}
