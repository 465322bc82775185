package io.zhat.search;

import io.zhat.importance.CoordinateBlock;
import io.zhat.importance.LogSpace;
import io.zhat.importance.WeightedSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * The K! labellings of a model whose density is the same under all of them. Exactly one labelling of a point has its
 * key coordinates in ascending order, so Z is K! times the integral over such points. That is the <em>folded</em> model.
 */
public final class Symmetry implements Serializable {
    /** That of a model with one labelling, which folding leaves as it is. */
    public static final Symmetry NONE = new Symmetry(Relabelling.NONE, List.of(new int[1]));

    static final Codec<Symmetry> CODEC = new Codec<>(Symmetry::write, Symmetry::read);

    private static final long serialVersionUID = 1L;

    private final Relabelling relabelling;

    /** Each is K coordinates, one for each label, that relabelling permutes as they are. The first is the key. */
    private final int[][] tracks;

    Symmetry(Relabelling relabelling, List<int[]> tracks) {
        this.relabelling = relabelling;
        this.tracks = tracks.toArray(int[][]::new);
    }

    /** Returns K. */
    public int labels() {
        return relabelling.labels();
    }

    /** Returns log K!. */
    public double logOrder() {
        return CombinatoricsUtils.factorialLog(labels());
    }

    /** Returns the names of the parameters that are permuted. */
    List<String> parameters() {
        return relabelling.names();
    }

    /** Returns whether the point has the labelling that the folded model keeps. */
    public boolean contains(double[] point) {
        int[] key = tracks[0];
        for (int k = 1; k < key.length; k++) {
            if (point[key[k]] < point[key[k - 1]]) {
                return false;
            }
        }
        return true;
    }

    /** Returns the point in the labelling that is kept, or as it is if rounding has put it on a bound. */
    public double[] fold(Model model, double[] point) {
        if (contains(point)) {
            return point;
        }
        int[] order = IntStream.range(0, labels())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> point[tracks[0][k]]))
                .mapToInt(Integer::intValue)
                .toArray();
        return relabel(model, point, order);
    }

    /** Returns the point in a random labelling. */
    double[] unfold(Model model, double[] point, UniformRandomProvider random) {
        return relabel(
                model,
                point,
                ArraySampler.shuffle(random, IntStream.range(0, labels()).toArray()));
    }

    private double[] relabel(Model model, double[] point, int[] from) {
        // The tracks go by index, which is exact; only such as a simplex needs the way through its declared scale.
        double[] image = relabelling.isPlain(model, tracks.length)
                ? point.clone()
                : relabelling.apply(model, point, from).orElse(null);
        if (image == null) {
            return point;
        }
        for (int[] track : tracks) {
            for (int k = 0; k < from.length; k++) {
                image[track[k]] = point[track[from[k]]];
            }
        }
        return image;
    }

    CoordinateBlock coordinatesOf(int label) {
        return new CoordinateBlock(
                Arrays.stream(tracks).mapToInt(track -> track[label]).sorted().toArray());
    }

    /** Returns the folded model. */
    public Model fold(Model model) {
        return labels() == 1 ? model : new FoldedModel(model, this);
    }

    /** Turns a source of draws of the folded model into one of the model itself. */
    public WeightedSampler.Factory unfold(WeightedSampler.Factory folded) {
        return labels() == 1 ? folded : model -> unfold(model, folded.newSampler(fold(model)));
    }

    private WeightedSampler unfold(Model model, WeightedSampler folded) {
        return new WeightedSampler() {
            @Override
            public void nextGroup(RandomStream random, Visitor visitor) {
                folded.nextGroup(
                        random,
                        (point, logDensity, logWeight) -> visitor.accept(
                                logWeight == LogSpace.ZERO ? point : unfold(model, point, random),
                                logDensity - logOrder(),
                                logWeight));
            }

            @Override
            public Work work() {
                return folded.work();
            }
        };
    }

    public void write(StateWriter out) {
        relabelling.write(out);
        out.writeList(
                List.of(tracks),
                track -> out.writeList(Arrays.stream(track).boxed().toList(), out::writeInt));
    }

    public static Symmetry read(StateReader in) {
        return new Symmetry(
                Relabelling.read(in),
                in.readList(() -> in.readList(in::readInt).stream()
                        .mapToInt(Integer::intValue)
                        .toArray()));
    }
}
