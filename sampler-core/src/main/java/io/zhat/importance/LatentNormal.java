package io.zhat.importance;

import io.zhat.linalg.Cholesky;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Coordinates that are jointly normal given the others, such as the states of a linear model or the effects of a
 * hierarchy with normal errors. The gradient is linear in them, so n + 1 gradients give their exact distribution.
 *
 * @param latent those coordinates
 * @param outer the others
 * @param centre a point of the posterior, about which differences are taken
 * @param steps for each coordinate, a difference that is large beside rounding
 */
@SuppressWarnings("ArrayRecordComponent")
public record LatentNormal(CoordinateBlock latent, CoordinateBlock outer, double[] centre, double[] steps)
        implements Serializable {
    public static final Codec<LatentNormal> CODEC = new Codec<>(LatentNormal::write, LatentNormal::read);

    /** A gradient is linear if its second difference is this small beside its first, which leaves room for rounding. */
    private static final double LINEAR = 1e-6;

    /** Tests go so many standard deviations out, to cross any kink that a draw could. */
    private static final double REACH = 3;

    /** Returns the largest such set that a greedy search from either end finds, unless it is empty or everything. */
    public static Optional<LatentNormal> find(Model model, Population posterior, RandomStream random) {
        int dimension = model.dimension();
        double[] centre = posterior.resampled(1).get(0);
        double[] steps = new double[dimension];
        Arrays.setAll(steps, j -> Math.sqrt(posterior.mean(point -> PortableMath.pow(point[j] - centre[j], 2))));
        Density density = model.newDensity();
        BitSet most = new BitSet();
        for (boolean forwards : new boolean[] {true, false}) {
            BitSet set = new BitSet();
            for (int i = 0; i < dimension; i++) {
                int j = forwards ? i : dimension - 1 - i;
                set.set(j);
                set.set(j, isLinear(density, centre, steps, set, j, random));
            }
            most = set.cardinality() > most.cardinality() ? set : most;
        }
        BitSet latent = most;
        return latent.isEmpty() || latent.cardinality() == dimension
                ? Optional.empty()
                : Optional.of(new LatentNormal(
                        new CoordinateBlock(latent.stream().toArray()),
                        new CoordinateBlock(IntStream.range(0, dimension)
                                .filter(j -> !latent.get(j))
                                .toArray()),
                        centre,
                        steps));
    }

    private static boolean isLinear(
            Density density, double[] centre, double[] steps, BitSet set, int newest, RandomStream random) {
        double[] shift = new double[centre.length];
        set.stream().forEach(j -> shift[j] = REACH * steps[j] * (j == newest ? 1 : random.nextNormal()));
        double[][] gradients = new double[3][centre.length];
        for (int side = 0; side < 3; side++) {
            if (!Double.isFinite(density.logDensity(
                    MathArrays.ebeAdd(centre, MathArrays.scale(side - 1, shift)), gradients[side]))) {
                return false;
            }
        }
        double bend = set.stream()
                .mapToDouble(j -> steps[j] * Math.abs(gradients[0][j] - 2 * gradients[1][j] + gradients[2][j]))
                .sum();
        return bend
                < LINEAR
                        * set.stream()
                                .mapToDouble(j -> steps[j] * Math.abs(gradients[2][j] - gradients[0][j]))
                                .sum();
    }

    /**
     * Returns the factor of the latent coordinates' precision, given the others in {@code point}, and writes their mean.
     * It is absent if the others have no mass, or are so extreme that rounding spoils it.
     */
    Optional<Cholesky> given(Density density, double[] point, double[] mean) {
        int[] at = latent.coordinates();
        double[] moved = latent.scatter(latent.of(centre), point.clone());
        double[] gradient = new double[moved.length];
        if (!Double.isFinite(density.logDensity(moved, gradient))) {
            return Optional.empty();
        }
        latent.gather(gradient, mean);
        double[][] precision = new double[at.length][];
        for (int i = 0; i < at.length; i++) {
            moved[at[i]] += steps[at[i]];
            if (!Double.isFinite(density.logDensity(moved, gradient))) {
                return Optional.empty();
            }
            moved[at[i]] = centre[at[i]];
            precision[i] = new double[i + 1];
            for (int j = 0; j <= i; j++) {
                precision[i][j] = (mean[j] - gradient[at[j]]) / steps[at[i]];
            }
        }
        Optional<Cholesky> factor = Cholesky.of(precision);
        if (factor.isPresent()) {
            factor.get().solve(mean);
            Arrays.setAll(mean, i -> mean[i] + centre[at[i]]);
        }
        return factor;
    }

    void write(StateWriter out) {
        latent.write(out);
        outer.write(out);
        out.writeDoubles(centre);
        out.writeDoubles(steps);
    }

    static LatentNormal read(StateReader in) {
        return new LatentNormal(CoordinateBlock.read(in), CoordinateBlock.read(in), in.readDoubles(), in.readDoubles());
    }
}
