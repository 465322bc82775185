package io.zhat.search;

import io.zhat.importance.Component;
import io.zhat.importance.CoordinateBlock;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Resampling;
import io.zhat.importance.Whitening;
import io.zhat.linalg.Matrices;
import io.zhat.model.Density;
import io.zhat.optimize.Lbfgs;
import io.zhat.pilot.MeteredModel;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.util.MathArrays;

/**
 * One task of the search. It optimises from four kinds of start: draws of the prior; modes with a few coordinates
 * redrawn; and, among many draws of the prior or about a mode, that whose density the known modes explain least.
 *
 * <p>It sets out only from modes that its own search has reached, which keeps the two searches independent.
 */
final class Explorer {
    /** The share of a task that has been spent when each kind of start ends. Cold draws have the rest. */
    private static final double FRESH_UNTIL = 0.2;

    private static final double WIDE_DRAWS_UNTIL = 0.4;
    private static final double REDRAWS_UNTIL = 0.7;

    /** A redraw is the best of so many. One needs a wide basin only; many find a narrow one for a fraction of the cost. */
    private static final int[] SCREENED = {1, 1, 4, 16, 64};

    /** Cold draws have from 1/32 to twice a mode's width: inverse temperatures from 1,000 to 1/4. */
    private static final double COLDEST_WIDTH = 1.0 / 32;

    private static final double WARMEST_WIDTH = 2;

    /** Draws come in batches, which cost a few times the optimisation that may follow. */
    private static final int BATCH = 256;

    /** With more modes, comparing a draw with all of them would cost more than optimising from it. */
    private static final int MOST_TO_EXPLAIN = 32;

    /** A draw whose log density is this far above the known modes' is worth an optimisation. */
    private static final double UNEXPLAINED = 0.5;

    /** Half of the moves set out from any of the heaviest few modes, since a light one may be next to a heavy one. */
    private static final int FEW = 8;

    /** The line to twice the mirror image is looked at in steps of a 24th of the distance to the origin. */
    private static final int MIRROR_STEPS = 48;

    /** So many draws tell a correlation of 0.9 from chance. */
    private static final int CORRELATION_DRAWS = 12;

    /** A point more than this many times as far out as a typical draw is no part of the mode. */
    private static final double NEAR = 3;

    private final MeteredModel model;
    private final Catalogue catalogue;
    private final Symmetry symmetry;
    private final int search;
    private final RandomStream random;
    private final Optimiser optimiser;
    private final Density density;
    private final DispersedStarts dispersed;
    private final Map<Component, double[]> drifts = new HashMap<>();
    private List<List<Mode>> own = List.of();
    private int ownAt = -1;

    Explorer(
            MeteredModel model,
            Catalogue catalogue,
            Symmetry symmetry,
            List<double[]> support,
            int search,
            RandomStream random) {
        this.model = model;
        this.catalogue = catalogue;
        this.symmetry = symmetry;
        this.search = search;
        this.random = random;
        optimiser = new Optimiser(model, catalogue, symmetry, search);
        density = optimiser.density();
        dispersed = new DispersedStarts(model, density, support, random);
    }

    /** Optimises from each of {@code starts}, and then from starts of its own until about {@code quota} evaluations are made. */
    Findings explore(List<double[]> starts, long quota) {
        try {
            starts.forEach(start -> optimiser.run(start, Double.NaN, random));
            long given = model.spent();
            repeat(this::startAfresh, given + FRESH_UNTIL * quota);
            repeat(() -> drawWide(batch(quota)), given + WIDE_DRAWS_UNTIL * quota);
            repeat(this::redraw, given + REDRAWS_UNTIL * quota);
            repeat(() -> drawCold(batch(quota)), (double) given + quota);
        } catch (MeteredModel.Exhausted e) {
            // The job knows that it was cut short, and what was found until then still counts.
        }
        return optimiser.findings(dispersed.hasFailed());
    }

    private static int batch(long quota) {
        return (int) Math.min(BATCH, 1 + quota / 8);
    }

    private void repeat(Runnable move, double until) {
        do {
            if (ownAt != optimiser.news() || own.stream().anyMatch(List::isEmpty)) {
                refreshOwn();
            }
            move.run();
        } while (model.spent() < until);
    }

    private void refreshOwn() {
        ownAt = optimiser.news();
        own = IntStream.range(0, catalogue.blocks().size())
                .mapToObj(b -> optimiser.modes(b).kept().stream()
                        .filter(mode -> mode.wasFoundBy(search))
                        .toList())
                .toList();
    }

    private void startAfresh() {
        dispersed.next().ifPresent(start -> {
            int before = optimiser.news();
            double[] top = optimiser.run(start, Double.NaN, random);
            if (optimiser.news() > before) {
                optimiser.run(mirrorImage(top), Double.NaN, random);
            }
        });
    }

    /**
     * A change of sign is the commonest symmetry, and the other mode may have a far smaller basin. The prior moves it
     * along the line through the origin, so this returns the highest peak on that line, or else the exact image.
     */
    private double[] mirrorImage(double[] top) {
        double[] heights = new double[MIRROR_STEPS];
        Arrays.setAll(heights, k -> density.logDensity(MathArrays.scale(-2.0 * k / MIRROR_STEPS, top)));
        int peak = IntStream.range(1, MIRROR_STEPS - 1)
                .filter(k -> heights[k] > heights[k - 1] && heights[k] > heights[k + 1])
                .boxed()
                .max(Comparator.comparingDouble(k -> heights[k]))
                .orElse(MIRROR_STEPS / 2);
        return MathArrays.scale(-2.0 * peak / MIRROR_STEPS, top);
    }

    /** A draw costs one evaluation and an optimisation dozens, so this tries dozens of times as many basins. */
    private void drawWide(int draws) {
        if (own.stream().anyMatch(List::isEmpty)
                || own.stream().mapToInt(List::size).sum() > MOST_TO_EXPLAIN
                || symmetry.labels() > 1) {
            startAfresh();
            return;
        }
        double[] best = new double[0];
        double most = UNEXPLAINED;
        for (int i = 0; i < draws; i++) {
            double[] point = dispersed.draw();
            double excess = density.logDensity(point) - predicted(point);
            if (excess > most) {
                best = point;
                most = excess;
            }
        }
        if (most > UNEXPLAINED) {
            optimiser.run(best, Double.NaN, random);
        }
    }

    /** With all else right, a period or a location is a search in one dimension. */
    private void redraw() {
        if (own.stream().anyMatch(List::isEmpty)) {
            startAfresh();
            return;
        }
        List<Mode> modes = own.stream().map(this::choose).toList();
        double[] base = new double[model.dimension()];
        IntStream.range(0, modes.size())
                .forEach(b -> catalogue.blocks().get(b).scatter(modes.get(b).top(), base));
        double origin = density.logDensity(base);
        CoordinateBlock group = chooseGroup(modes);
        if (random.nextInt(8) == 0) {
            // The other sign; or, between two bounds, the other end, where a periodic parameter goes on.
            optimiser.run(group.scatter(MathArrays.scale(-1, group.of(base)), base), origin, random);
            return;
        }
        if (modes.size() == 1 && own.get(0).size() > 1 && random.nextInt(4) == 0) {
            // Parts of a model often choose between their modes nearly independently, so known modes are crossed.
            double[] other = choose(own.get(0)).top();
            if (!Arrays.equals(other, base)) {
                optimiser.run(group.scatter(group.of(other), base), origin, random);
                return;
            }
        }
        double[] best = base;
        double highest = LogSpace.ZERO;
        for (int draws = SCREENED[random.nextInt(SCREENED.length)]; draws > 0; draws--) {
            double[] candidate = group.scatter(group.of(dispersed.draw()), base.clone());
            double height = density.logDensity(candidate);
            if (height > highest) {
                best = candidate;
                highest = height;
            }
        }
        if (highest > LogSpace.ZERO) {
            optimiser.run(best, origin, random);
        }
    }

    /** Returns a narrow coordinate, any one, a correlated pair, all that belong to one label, or a few at random. */
    private CoordinateBlock chooseGroup(List<Mode> modes) {
        int kind = random.nextInt(8);
        if (kind < 2) {
            return new CoordinateBlock(new int[] {chooseNarrow(modes)});
        }
        if (kind < 5) {
            return choosePair(modes);
        }
        if (kind == 5 && symmetry.labels() > 1) {
            return symmetry.coordinatesOf(random.nextInt(symmetry.labels()));
        }
        int size = kind == 7 ? 1 : 2 + Integer.numberOfTrailingZeros(random.nextInt());
        return new CoordinateBlock(
                random.ints(size, 0, model.dimension()).sorted().distinct().toArray());
    }

    /** Returns a coordinate by the square of the log of how much narrower the mode is than the prior: the room for other modes. */
    private int chooseNarrow(List<Mode> modes) {
        double[][] near = drawsAbout(modes, 2);
        double[] apart = MathArrays.ebeSubtract(dispersed.draw(), dispersed.draw());
        double[] logWeights = new double[apart.length];
        Arrays.setAll(
                logWeights,
                i -> 2 * PortableMath.log(PortableMath.log(2 + Math.abs(apart[i] / (near[0][i] - near[1][i])))));
        return Resampling.systematic(LogSpace.shares(logWeights), 1, random.nextDouble())[0];
    }

    /** Returns a coordinate and that most correlated with it. The data fix a combination of the two, so neither can move alone. */
    private CoordinateBlock choosePair(List<Mode> modes) {
        double[][] columns = Matrices.transpose(drawsAbout(modes, CORRELATION_DRAWS));
        int first = random.nextInt(columns.length);
        PearsonsCorrelation pearson = new PearsonsCorrelation();
        double[] strengths = Arrays.stream(columns)
                .mapToDouble(column -> Math.abs(pearson.correlation(columns[first], column)))
                .toArray();
        int second = IntStream.range(0, columns.length)
                .filter(j -> j != first)
                .boxed()
                .max(Comparator.comparingDouble(j -> strengths[j]))
                .orElse(first);
        return new CoordinateBlock(
                IntStream.of(first, second).sorted().distinct().toArray());
    }

    private double[][] drawsAbout(List<Mode> modes, int count) {
        double[][] points = new double[count][model.dimension()];
        List<Whitening> maps =
                modes.stream().map(mode -> new Whitening(mode.shape())).toList();
        for (double[] point : points) {
            scatter(maps, new double[point.length], 1, point);
        }
        return points;
    }

    /**
     * A spike on a broad mode has a basin too small for optimisers or annealing to enter. Draws that are colder than the
     * posterior crowd into the middle of the mode, where the posterior itself seldom goes in many dimensions.
     */
    private void drawCold(int draws) {
        if (own.stream().anyMatch(List::isEmpty)) {
            startAfresh();
            return;
        }
        List<Mode> modes = own.stream().map(this::choose).toList();
        List<Whitening> maps =
                modes.stream().map(mode -> new Whitening(anyImage(mode))).toList();
        double top = catalogue.anchorLogDensity()
                + modes.stream()
                        .mapToDouble(mode -> mode.logDensity() - catalogue.anchorLogDensity())
                        .sum();
        double width = COLDEST_WIDTH * PortableMath.pow(WARMEST_WIDTH / COLDEST_WIDTH, random.nextDouble());
        double[] drift = modes.size() == 1 && symmetry.labels() == 1 && random.nextBoolean()
                ? towardsLikelihood(modes.get(0))
                : new double[model.dimension()];
        // At inverse temperature beta = 1 / width^2 the prior has 1 / beta of its pull.
        double[] centre = MathArrays.scale(Math.max(0, 1 - width * width), drift);
        double[] point = new double[model.dimension()];
        double[] best = point;
        double most = UNEXPLAINED;
        for (int i = 0; i < draws; i++) {
            double expected = top - 0.5 * scatter(maps, centre, width, point);
            double height = density.logDensity(point);
            if (height - expected > most) {
                double excess = height - Math.max(expected, predicted(point));
                best = excess > most ? point.clone() : best;
                most = Math.max(most, excess);
            }
        }
        if (most > UNEXPLAINED) {
            optimiser.run(best, top, random);
        }
    }

    /** Returns the noise of a mode at which the likelihood alone is highest; zero if that is not near. Cooling leads there. */
    private double[] towardsLikelihood(Mode mode) {
        return drifts.computeIfAbsent(mode.shape(), shape -> {
            double[] noise = new double[model.dimension()];
            optimiser.likelihoodTop(mode.top()).ifPresent(point -> new Whitening(shape).whiten(point, noise));
            return Simd.dot(noise, noise) < NEAR * NEAR * noise.length ? noise : new double[noise.length];
        });
    }

    /** Draws noise about {@code centre} for a mode of each block, and returns its squared length. */
    private double scatter(List<Whitening> maps, double[] centre, double width, double[] point) {
        double squares = 0;
        for (int b = 0; b < maps.size(); b++) {
            CoordinateBlock block = catalogue.blocks().get(b);
            double[] noise = block.of(centre);
            double[] part = new double[noise.length];
            Arrays.setAll(noise, i -> noise[i] + width * random.nextNormal());
            maps.get(b).colour(noise, part);
            block.scatter(part, point);
            squares += Simd.dot(noise, noise);
        }
        return squares;
    }

    /** Returns the shape of the mode under a random labelling, since a spike on one of them would break the symmetry. */
    private Component anyImage(Mode mode) {
        return symmetry.labels() == 1
                ? mode.shape()
                : new Curvature(density, model.dimension())
                        .at(new Lbfgs(density, symmetry.unfold(model, mode.top(), random)))
                        .orElse(mode)
                        .shape();
    }

    private double predicted(double[] point) {
        double[] folded = symmetry.fold(model, point);
        double height = catalogue.anchorLogDensity();
        for (int b = 0; b < own.size(); b++) {
            height += optimiser.modes(b).predicted(catalogue.blocks().get(b).of(folded)) - catalogue.anchorLogDensity();
        }
        return height;
    }

    private Mode choose(List<Mode> modes) {
        return modes.get(
                random.nextBoolean()
                        ? random.nextInt(Math.min(FEW, modes.size()))
                        : Resampling.systematic(Mode.shares(modes), 1, random.nextDouble())[0]);
    }
}
