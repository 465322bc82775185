package io.zhat.search;

import io.zhat.importance.Component;
import io.zhat.importance.Mixture;
import io.zhat.importance.Proposal;
import io.zhat.importance.Reference;
import io.zhat.linalg.Matrices;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Points from all over the prior at which the density is finite, for one thread. */
final class DispersedStarts {
    /** The scale of the Student-t that stands in for the prior of a model that has none. */
    private static final double STAND_IN_SCALE = 5;

    /** If so many draws in a row have no mass, the support is better found once, by {@link Support}. */
    private static final int ATTEMPTS = 16;

    /** So many draws place the middle of the prior to a third of its width. */
    private static final int MEDIAN_OF = 15;

    private final Density density;
    private final List<double[]> support;
    private final RandomStream random;
    private final Proposal.Sampler wide;
    private final double[] centre;
    private boolean failed;

    /** {@code support} holds finite points to fall back on. */
    DispersedStarts(Model model, Density density, List<double[]> support, RandomStream random) {
        this.density = density;
        this.support = support;
        this.random = random;
        wide = wide(model).newSampler(model);
        centre = new double[model.dimension()];
        double[][] columns =
                Matrices.transpose(Stream.generate(this::draw).limit(MEDIAN_OF).toArray(double[][]::new));
        Arrays.setAll(centre, j -> Arrays.stream(columns[j]).sorted().toArray()[MEDIAN_OF / 2]);
    }

    /** Returns the prior, or a wide distribution in its place. */
    static Reference wide(Model model) {
        double[] scales = new double[model.dimension()];
        Arrays.fill(scales, STAND_IN_SCALE);
        return model.prior().isPresent()
                ? Reference.PRIOR
                : Reference.of(Mixture.of(
                        Component.diagonal(new double[scales.length], scales).withHeavyTails()));
    }

    /** Returns a draw of the wide distribution, which may have no mass. */
    double[] draw() {
        double[] point = new double[centre.length];
        wide.draw(random, point);
        return point;
    }

    Optional<double[]> next() {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            double[] start = propose();
            if (Double.isFinite(density.logDensity(start))) {
                return Optional.of(start);
            }
        }
        failed = true;
        return support.isEmpty() ? Optional.empty() : Optional.of(support.get(random.nextInt(support.size())));
    }

    /** Returns whether some call of {@link #next} drew no finite point. */
    boolean hasFailed() {
        return failed;
    }

    /** Half of the starts are draws as they are. Others are drawn in, for those of a vague prior lie where all overflows. */
    private double[] propose() {
        int kind = random.nextInt(8);
        if (kind == 0) {
            return random.doubles(centre.length, -2, 2).toArray();
        }
        double[] start = draw();
        double shrink = kind < 4 ? random.nextDouble(0.2, 0.8) : 1;
        Arrays.setAll(start, i -> centre[i] + shrink * (start[i] - centre[i]));
        return start;
    }
}
