package io.zhat.evidence;

import io.zhat.importance.FittedProposal;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.pilot.Costs;
import io.zhat.pilot.PilotJobs;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Points that chains or annealing reached, by which to test that a proposal leaves none of their ground uncovered. */
record Coverage(List<Probe> points) implements Serializable {

    /** All the draws of a pilot chain. */
    private static final int PER_SAMPLE = 192;

    private static final int MOST_TASKS = 64;

    private static final Codec<Coverage> CODEC = new Codec<>(
            (probes, out) -> out.writeList(probes.points, probe -> {
                out.writeDoubles(probe.point());
                out.writeDouble(probe.logDensity());
            }),
            in -> new Coverage(in.readList(() -> new Probe(in.readDoubles(), in.readDouble()))));

    @SuppressWarnings("ArrayRecordComponent")
    record Probe(double[] point, double logDensity) implements Serializable {}

    /** What a task makes of some of the points. */
    private interface Step extends Serializable {
        Stream<Probe> apply(Model model, Stream<Probe> points);
    }

    static Coverage of(PilotJobs jobs, List<Population> samples) {
        return at(
                jobs,
                samples.stream()
                        .flatMap(sample -> sample.resampled(PER_SAMPLE).stream().distinct())
                        .toList());
    }

    static Coverage at(PilotJobs jobs, List<double[]> points) {
        return new Coverage(points.stream()
                        .map(point -> new Probe(point, Double.NaN))
                        .toList())
                .inTasks(jobs, Costs.evaluation(jobs.model()), (model, own) -> {
                    Density density = model.newDensity();
                    return own.map(probe -> new Probe(probe.point(), density.logDensity(probe.point())));
                });
    }

    /** Returns those at which a draw of the candidate would have far more than the mean weight. */
    Coverage missedBy(PilotJobs jobs, Candidate candidate) {
        Reference proposal = candidate.proposal();
        double limit = candidate.estimate().logZ() + Thresholds.LOG_UNCOVERED;
        return inTasks(jobs, proposal.cost(), (model, own) -> {
            Density density = proposal.newFittedSampler();
            return own.filter(probe -> probe.logDensity() - density.logDensity(probe.point()) > limit);
        });
    }

    /** Returns log p / q at the points, descending. */
    double[] logRatios(PilotJobs jobs, FittedProposal proposal) {
        return inTasks(jobs, Trial.nanosEach(jobs.model(), proposal), (model, own) -> {
                    Density density = proposal.newSampler(model);
                    return own.map(
                            probe -> new Probe(new double[0], density.logDensity(probe.point()) - probe.logDensity()));
                })
                .points
                .stream()
                .mapToDouble(Probe::logDensity)
                .sorted()
                .map(inverse -> -inverse)
                .toArray();
    }

    /** Returns the share of these points that are higher than all of the others. */
    double shareAbove(Coverage others) {
        double highest =
                others.points.stream().mapToDouble(Probe::logDensity).max().orElse(LogSpace.ZERO);
        return points.stream()
                .mapToDouble(probe -> probe.logDensity() > highest ? 1 : 0)
                .average()
                .orElse(0);
    }

    /** Returns at most {@code count} of the points, evenly spaced in the list. */
    List<double[]> some(int count) {
        int taken = Math.min(count, points.size());
        return IntStream.range(0, taken)
                .mapToObj(k -> points.get(k * points.size() / taken).point())
                .toList();
    }

    private Coverage inTasks(PilotJobs jobs, double nanosEach, Step step) {
        List<Probe> all = points;
        int tasks = Costs.tasks(all.size() * nanosEach, 1, MOST_TASKS);
        return all.isEmpty()
                ? this
                : new Coverage(jobs
                        .run(
                                "coverage",
                                tasks,
                                CODEC,
                                (model, index, random) -> Optional.of(new Coverage(step.apply(
                                                model,
                                                all
                                                        .subList(
                                                                index * all.size() / tasks,
                                                                (index + 1) * all.size() / tasks)
                                                        .stream())
                                        .toList())))
                        .stream()
                        .flatMap(part -> part.points.stream())
                        .toList());
    }
}
