package io.zhat.nested;

import io.zhat.importance.Reference;
import io.zhat.simd.PortableMath;
import io.zhat.slice.SliceTuning;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.List;

/**
 * The plan of a run of nested sampling.
 *
 * @param reference what stands as the prior; the target over it stands as the likelihood
 * @param levels from the outermost inwards, each with about half the volume of the one before
 * @param variance of log Z times the number of live points, if moves were fresh draws
 * @param logSupport the log of the share of the reference in which the target has mass
 */
public record Contours(Reference reference, List<Level> levels, double variance, double logSupport)
        implements Serializable {
    /** A contour, and how to move within it. */
    record Level(Contour contour, SliceTuning tuning) implements Serializable {}

    public int size() {
        return levels.size();
    }

    /** Returns the mean evaluations of a run for each live point. */
    public double evaluations() {
        return PortableMath.exp(-logSupport)
                + levels.stream()
                        .mapToDouble(level -> level.tuning().evaluations())
                        .sum();
    }

    /** Returns roughly how many nanoseconds the reference and a geometry add to an evaluation. */
    public double overheadNanos() {
        return reference.cost()
                + levels.stream()
                        .mapToDouble(level -> level.tuning().geometry().cost())
                        .average()
                        .orElse(0);
    }

    public void write(StateWriter out) {
        reference.write(out);
        out.writeList(levels, level -> {
            level.contour().write(out);
            level.tuning().write(out);
        });
        out.writeDouble(variance);
        out.writeDouble(logSupport);
    }

    public static Contours read(StateReader in) {
        return new Contours(
                Reference.read(in),
                in.readList(() -> new Level(Contour.read(in), SliceTuning.read(in))),
                in.readDouble(),
                in.readDouble());
    }
}
