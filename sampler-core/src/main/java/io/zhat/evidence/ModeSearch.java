package io.zhat.evidence;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Mixture;
import io.zhat.importance.Population;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The modes that climbs from many starts reached. Annealing can lose a narrow mode at the temperatures where it is
 * light; a climb needs only to start in its basin.
 *
 * @param modes those that may hold mass, heaviest first
 * @param complete false if new modes of weight were still turning up at the end
 */
record ModeSearch(List<Mode> modes, boolean complete) {
    private static final int TASKS = 8;
    private static final int MAX_ROUNDS = 6;
    private static final int MAX_MODES = 1024;
    private static final int MAX_DIMENSION_WITHOUT_GRADIENT = 50;

    /** The work of the first round. Each further round has twice that of the last. */
    private static final double NANOS = 1.5e8;

    private static final double NEGLIGIBLE_LOG_MASS = -16;
    private static final double UNSEEN_SHARE = 0.002;

    private record Found(List<Mode> modes) implements Serializable {
        static final Codec<Found> CODEC = new Codec<>(
                (found, out) -> out.writeList(found.modes, mode -> mode.write(out)),
                in -> new Found(in.readList(() -> Mode.read(in))));
    }

    /** Searches from the wide reference, and from some points of each of {@code hints}. */
    static ModeSearch run(PilotJobs jobs, Mixture wide, List<Population> hints) {
        Model model = jobs.model();
        int dimension = model.dimension();
        if (!model.hasGradient() && dimension > MAX_DIMENSION_WITHOUT_GRADIENT) {
            return new ModeSearch(List.of(), true);
        }
        List<Mode> known = List.of();
        for (int round = 0; round < MAX_ROUNDS && known.size() < MAX_MODES; round++) {
            int starts = (int) Math.min(1024, 64L * dimension * dimension) << round;
            long quota = Math.min(jobs.allowance(TASKS) / 3, (long) (NANOS / TASKS / Costs.evaluation(model)) << round);
            List<Mode> before = known;
            List<Population> given = round == 0 ? hints : List.of();
            ModeSet all = new ModeSet(before);
            List<Found> results = jobs.run(
                    "modes",
                    TASKS,
                    Found.CODEC,
                    (own, index, random) -> Optional.of(new Found(new Climber(own, wide, before, random)
                            .climb(somePoints(given, index, random), starts, quota))));
            results.forEach(found -> found.modes().forEach(all::add));
            known = heaviest(all.modes());
            if (share(known, ModeSearch::isRare) < UNSEEN_SHARE || jobs.wasCutShort()) {
                break;
            }
        }
        boolean complete =
                known.stream().filter(ModeSearch::isRare).count() < 3 || share(known, ModeSearch::isRare) < 0.01;
        return new ModeSearch(known, complete && known.size() < MAX_MODES);
    }

    /** Returns the mixture of the normal approximations, each with the mass that Laplace's method gives it. */
    Optional<Mixture> laplace() {
        List<Mode> peaks = modes.stream().filter(Mode::isIsolated).toList();
        return peaks.isEmpty()
                ? Optional.empty()
                : Optional.of(Mixture.of(peaks.stream().map(Mode::shape).toList(), shares(peaks)));
    }

    /** Returns up to {@code count} tops, from the heaviest on, each as far as can be from those before it. */
    List<double[]> spreadTops(int count) {
        List<double[]> left = new ArrayList<>(modes.stream().map(Mode::point).toList());
        List<double[]> chosen = new ArrayList<>();
        while (!left.isEmpty() && chosen.size() < count) {
            double[] farthest = Collections.max(
                    left,
                    Comparator.comparingDouble(top -> chosen.stream()
                            .mapToDouble(other -> MathArrays.distance(top, other))
                            .min()
                            .orElse(0)));
            left.remove(farthest);
            chosen.add(farthest);
        }
        return chosen;
    }

    /** The mass of the modes seen once estimates that of the modes not seen (Good 1953). */
    private static boolean isRare(Mode mode) {
        return mode.curved() && mode.hits() == 1;
    }

    private static double share(List<Mode> modes, Predicate<Mode> test) {
        double[] shares = shares(modes);
        return IntStream.range(0, shares.length)
                .filter(k -> test.test(modes.get(k)))
                .mapToDouble(k -> shares[k])
                .sum();
    }

    private static double[] shares(List<Mode> modes) {
        return LogSpace.shares(modes.stream().mapToDouble(Mode::logMass).toArray());
    }

    private static List<Mode> heaviest(List<Mode> modes) {
        double most = modes.stream().mapToDouble(Mode::logMass).max().orElse(0);
        return modes.stream()
                .filter(mode -> mode.logMass()
                        > most + NEGLIGIBLE_LOG_MASS - 0.5 * mode.shape().dimension())
                .sorted(Comparator.comparingDouble(mode -> -mode.logMass()))
                .limit(MAX_MODES)
                .toList();
    }

    private static List<double[]> somePoints(List<Population> hints, int task, RandomStream random) {
        if (hints.isEmpty()) {
            return List.of();
        }
        Population population = hints.get(task % hints.size());
        return random.ints(8, 0, population.size()).mapToObj(population::point).toList();
    }
}
