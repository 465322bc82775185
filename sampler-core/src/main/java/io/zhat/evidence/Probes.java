package io.zhat.evidence;

import io.zhat.importance.Mixture;
import io.zhat.importance.Population;
import io.zhat.model.Density;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Points that chains or annealing reached, by which to test that a proposal leaves none of their ground uncovered. */
record Probes(List<Probe> points) implements Serializable {
    /** Draws seldom land where weights are this many times their mean, so a trial would not notice such mass. */
    private static final double UNSEEN = Math.log(25);

    private static final int PER_SAMPLE = 192;

    private static final Codec<Probes> CODEC = new Codec<>(
            (probes, out) -> out.writeList(probes.points, probe -> {
                out.writeDoubles(probe.point());
                out.writeDouble(probe.logDensity());
            }),
            in -> new Probes(in.readList(() -> new Probe(in.readDoubles(), in.readDouble()))));

    @SuppressWarnings("ArrayRecordComponent")
    record Probe(double[] point, double logDensity) implements Serializable {}

    static Probes of(PilotJobs jobs, List<Population> samples) {
        List<double[]> points = samples.stream()
                .flatMap(sample -> sample.resampled(PER_SAMPLE).stream().distinct())
                .toList();
        if (points.isEmpty()) {
            return new Probes(List.of());
        }
        return jobs
                .run("probes", 1, CODEC, (model, index, random) -> {
                    Density density = model.newDensity();
                    return Optional.of(new Probes(points.stream()
                            .map(point -> new Probe(point, density.logDensity(point)))
                            .toList()));
                })
                .stream()
                .findFirst()
                .orElse(new Probes(List.of()));
    }

    /** Returns those that the proposal misses, given its estimate of log Z. */
    Probes missedBy(Mixture proposal, double logZ) {
        Density density = proposal.newFittedSampler();
        return new Probes(points.stream()
                .filter(probe -> probe.logDensity() - density.logDensity(probe.point()) > logZ + UNSEEN)
                .toList());
    }

    /** Returns at most {@code count} of the points, evenly spaced in the list. */
    List<double[]> some(int count) {
        int taken = Math.min(count, points.size());
        return IntStream.range(0, taken)
                .mapToObj(k -> points.get(k * points.size() / taken).point())
                .toList();
    }
}
