package io.zhat.importance;

import io.zhat.model.Density;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some of a model's coordinates.
 *
 * @param coordinates their indexes, ascending
 */
@SuppressWarnings("ArrayRecordComponent")
public record CoordinateBlock(int[] coordinates) implements Serializable {
    public static CoordinateBlock all(int dimension) {
        return new CoordinateBlock(IntStream.range(0, dimension).toArray());
    }

    public int size() {
        return coordinates.length;
    }

    /** Returns this block's entries of {@code whole}. */
    public double[] of(double[] whole) {
        return gather(whole, new double[coordinates.length]);
    }

    /** Copies this block's entries of {@code whole} into {@code part}, and returns that. */
    public double[] gather(double[] whole, double[] part) {
        for (int i = 0; i < coordinates.length; i++) {
            part[i] = whole[coordinates[i]];
        }
        return part;
    }

    /** Copies {@code part} into this block's entries of {@code whole}, and returns that. */
    public double[] scatter(double[] part, double[] whole) {
        for (int i = 0; i < coordinates.length; i++) {
            whole[coordinates[i]] = part[i];
        }
        return whole;
    }

    /** Returns {@code density} as a function of this block, with the other coordinates as in {@code rest}. */
    public Density given(Density density, double[] rest) {
        double[] whole = rest.clone();
        double[] wholeGradient = new double[whole.length];
        return new Density() {
            @Override
            public double logDensity(double[] point) {
                return density.logDensity(scatter(point, whole));
            }

            @Override
            public double logDensity(double[] point, double[] gradient) {
                double logDensity = density.logDensity(scatter(point, whole), wholeGradient);
                gather(wholeGradient, gradient);
                return logDensity;
            }

            @Override
            public void logDensities(IntFunction<double @Nullable []> points, double[] results) {
                density.logDensities(
                        i -> {
                            double[] point = points.apply(i);
                            return point == null ? null : scatter(point, whole);
                        },
                        results);
            }
        };
    }

    public void write(StateWriter out) {
        out.writeList(Arrays.stream(coordinates).boxed().toList(), out::writeInt);
    }

    public static CoordinateBlock read(StateReader in) {
        return new CoordinateBlock(
                in.readList(in::readInt).stream().mapToInt(Integer::intValue).toArray());
    }
}
