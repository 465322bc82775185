package io.zhat.surrogate;

import io.zhat.rows.Passes;
import io.zhat.rows.RowModel;
import io.zhat.task.Runner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;

/** Finds the modes of a tall model: searches on subsamples, and then Newton's method on all rows, in shared passes. */
final class TallModeSearch {
    /** If three quarters of the first searches reach one mode, a second of equal basin was missed once in 2,000 runs. */
    private static final int FIRST_SEARCHES = 16, AGREEING = 12;

    /** Otherwise there are this many in all, which find each of a dozen modes of equal basin some ten times. */
    private static final int ALL_SEARCHES = 128;

    /** A mode that fewer searches reached suggests others that none did. */
    private static final int FEWEST_HITS = 3;

    /** A mode this far below the highest, and a nat more for each feature in which it might be wider, holds nothing. */
    private static final double NEGLIGIBLE = 40;

    /** Each path costs a curvature, and each mode a quadratic in every evaluation. */
    private static final int MOST_PATHS = 48, MOST_MODES = 12;

    /** Newton's method takes under ten passes on a likelihood that is near normal. */
    private static final int MOST_PASSES = 60;

    private final Passes passes;
    private final Subsamples subsamples;
    private final Runner threads;
    private final SurrogateSettings settings;
    private final DoubleConsumer progress;
    private final List<NewtonPath> paths = new ArrayList<>();
    private int searches;

    TallModeSearch(
            Passes passes, Subsamples subsamples, Runner threads, SurrogateSettings settings, DoubleConsumer progress) {
        this.passes = passes;
        this.subsamples = subsamples;
        this.threads = threads;
        this.settings = settings;
        this.progress = progress;
    }

    /** Returns the modes that matter, the highest first, or none if they are too many or were not reached. */
    List<NewtonPath> run() {
        int first = (int) Math.ceil(FIRST_SEARCHES * Math.max(1, settings.effort()));
        boolean reached = extendTo(first);
        if (reached && (paths.size() > 1 || paths.get(0).hits * FIRST_SEARCHES < AGREEING * first)) {
            reached = extendTo(first * ALL_SEARCHES / FIRST_SEARCHES);
        }
        return reached && paths.size() <= MOST_MODES ? paths : List.of();
    }

    int searches() {
        return searches;
    }

    /** Returns whether each mode was reached so often that no other is expected. */
    boolean isComplete() {
        return paths.stream().allMatch(path -> path.hits >= FEWEST_HITS);
    }

    private boolean extendTo(int count) {
        int first = searches;
        searches = count;
        RowModel model = passes.model();
        List<NewtonPath.Place> ends = threads
                .run(
                        "search on a subsample",
                        count - first,
                        index -> subsamples.climb(first + index, settings.inits(), settings.seed()))
                .stream()
                .map(point -> NewtonPath.Place.of(model, settings, point))
                .toList();
        double[][] sums = sumsAt(ends);
        for (int i = 0; i < ends.size(); i++) {
            NewtonPath path = new NewtonPath(model, settings, subsamples, first + i, ends.get(i), sums[i]);
            if (Double.isFinite(path.height() + Arrays.stream(sums[i]).sum())) {
                paths.add(path);
            }
        }
        for (int pass = 0; pass < MOST_PASSES && thin(); pass++) {
            progress.accept(1 - 1.0 / (pass + 2));
            List<NewtonPath> moving =
                    paths.stream().filter(path -> !path.isSettled()).toList();
            if (moving.isEmpty()) {
                return true;
            }
            List<NewtonPath.Place> proposed =
                    moving.stream().map(NewtonPath::propose).toList();
            double[][] found = sumsAt(proposed);
            for (int i = 0; i < found.length; i++) {
                moving.get(i).learn(proposed.get(i), found[i]);
            }
        }
        return false;
    }

    /** Drops the paths that cannot matter, joins those that have met, and returns whether the others can go on. */
    private boolean thin() {
        // A settled path comes first, so that it takes in the others and its curvature is not measured again.
        paths.sort(Comparator.comparing((NewtonPath path) -> !path.isSettled())
                .thenComparingDouble(path -> -path.height()));
        double floor = paths.stream().mapToDouble(NewtonPath::height).max().orElse(0)
                - NEGLIGIBLE
                - passes.model().features();
        List<NewtonPath> kept = new ArrayList<>();
        for (NewtonPath path : paths) {
            Optional<NewtonPath> met =
                    kept.stream().filter(earlier -> earlier.hasMet(path)).findFirst();
            if (met.isPresent()) {
                met.get().hits += path.hits;
            } else if (path.ceiling() >= floor) {
                if (kept.size() == MOST_PATHS || !path.measure(subsamples, passes)) {
                    return false;
                }
                kept.add(path);
            }
        }
        paths.retainAll(kept);
        return !paths.isEmpty();
    }

    private double[][] sumsAt(List<NewtonPath.Place> places) {
        return passes.sums(places.stream().map(NewtonPath.Place::features).toArray(double[][]::new), true);
    }
}
