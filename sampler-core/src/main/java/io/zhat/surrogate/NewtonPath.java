package io.zhat.surrogate;

import io.zhat.model.Model;
import io.zhat.optimize.Lbfgs;
import io.zhat.rows.Passes;
import io.zhat.rows.RowModel;
import io.zhat.rows.SummedModel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One search on its way from the mode of a subsample to that of all rows. Each step maximises the exact prior times a
 * normal likelihood, whose height and slope come from a pass. Its curvature comes from the subsample for as long as that
 * predicts the passes well, and at the end from all rows.
 */
final class NewtonPath {
    /** A step of less than this squared length, in standard deviations, ends the path. */
    private static final double SETTLED = 0.01;

    /** Within this squared distance two paths have met, and a curvature is as good as where it was measured. */
    private static final double NEAR = 1;

    /** Where the mode is itself the result, both of those distances are a hundredth as long. */
    private static final double FOR_MODE = 1e-4;

    /** A step is predicted well if the error is at most this share of its squared length: half its quadratic term. */
    private static final double TRUSTED = 0.25;

    /** After so many steps that it predicted badly, a subsample's curvature is given up. */
    private static final int PATIENCE = 3;

    /** The steps and the tolerance of the search on the normal likelihood, which may have to follow a narrow ridge. */
    private static final int MOST_STEPS = 5000;

    private static final double TOLERANCE = 1e-8;

    /** A point, its features, and the log density of the rest there. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Place(double[] point, double[] features, double rest) {
        static Place of(RowModel model, SurrogateSettings settings, double[] point) {
            double[] features = new double[model.features()];
            boolean valid = model.newFeatureMap().forward(point, features);
            return new Place(
                    point, features, valid ? settings.densityOf(model.rest()).logDensity(point) : Double.NaN);
        }
    }

    private final RowModel model;
    private final SurrogateSettings settings;
    private final int search;
    private Place place;

    /** The likelihood at the place, and then its gradient. */
    private double[] sums;

    private double[][] curvature = {};

    /** Where the curvature was measured on all rows, if it was. */
    private double @Nullable [] measuredAt;

    private boolean needsCurvature = true;
    private int misses;
    private double damping;
    private boolean settled;

    /** The most by which the height is still thought to rise. */
    private double headroom;

    /** The number of searches that have come to this path. */
    int hits = 1;

    NewtonPath(
            RowModel model, SurrogateSettings settings, Subsamples subsamples, int search, Place place, double[] sums) {
        this.model = model;
        this.settings = settings;
        this.search = search;
        this.place = place;
        this.sums = sums;
        // On all rows a subsample's mode lies below the true one by its scale times half a chi-squared variate.
        headroom = subsamples.scale(search) * (model.features() + 20);
    }

    double height() {
        return place.rest() + sums[0];
    }

    double ceiling() {
        return height() + headroom;
    }

    double[] point() {
        return place.point();
    }

    boolean isSettled() {
        return settled;
    }

    /** Returns whether another path has reached this one, which must have a curvature. */
    boolean hasMet(NewtonPath other) {
        return Quadratic.squaredDistance(curvature, place.features(), other.place.features()) < NEAR;
    }

    Quadratic quadratic() {
        return new Quadratic(place.features(), sums[0], slope(), curvature);
    }

    /** Measures the curvature if that is due, and returns false if it cannot be measured. */
    boolean measure(Subsamples subsamples, Passes passes) {
        if (!needsCurvature) {
            return true;
        }
        boolean exact = misses >= PATIENCE;
        Optional<double[][]> found = exact
                ? LikelihoodCurvature.at(place.features(), points -> passes.sums(points, true), curvature)
                : subsamples.curvature(search, place.features());
        found.ifPresent(measured -> curvature = measured);
        measuredAt = exact ? place.features() : null;
        needsCurvature = false;
        return found.isPresent();
    }

    /** Returns the top of the prior times the normal likelihood, whose curvature is raised after a step that failed. */
    Place propose() {
        Quadratic damped =
                new Quadratic(place.features(), 0, slope(), LikelihoodCurvature.times(1 + damping, curvature));
        Model normal = new SummedModel(model, new QuadraticLikelihood(List.of(damped)));
        Lbfgs climb = new Lbfgs(settings.densityOf(normal), place.point());
        climb.maximise(MOST_STEPS, TOLERANCE);
        return Place.of(model, settings, climb.point());
    }

    /** Takes what a pass found at the proposed place. */
    void learn(Place next, double[] nextSums) {
        int size = model.features();
        double length = Quadratic.squaredDistance(curvature, place.features(), next.features());
        double error = Math.abs(nextSums[0] - quadratic().at(next.features(), new double[size], new double[size]));
        // Each of the many terms of a sum is rounded.
        double rounding = 1e3 * Math.ulp(sums[0]) + TOLERANCE;
        boolean trusted = error <= TRUSTED * length + rounding;
        boolean rose = next.rest() + nextSums[0] >= height() - rounding
                && Arrays.stream(nextSums).allMatch(Double::isFinite);
        double strictness = settings.forMode() ? FOR_MODE : 1;
        boolean small = length * (1 + damping) * (1 + damping) < SETTLED * strictness;
        if (rose) {
            place = next;
            sums = nextSums;
            // Steps that are predicted so well at least halve the distance that is left.
            headroom = trusted && damping == 0 ? length : headroom;
        }
        damping = !rose ? Math.max(1, 4 * damping) : damping > 1 ? damping / 4 : 0;
        misses = small ? PATIENCE : trusted ? misses : misses + 1;
        boolean current = measuredAt != null
                && Quadratic.squaredDistance(curvature, measuredAt, place.features()) < NEAR * strictness;
        settled = small && current;
        needsCurvature = (small || !trusted) && !current;
    }

    private double[] slope() {
        return Arrays.copyOfRange(sums, 1, sums.length);
    }
}
