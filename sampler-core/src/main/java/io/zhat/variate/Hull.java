package io.zhat.variate;

import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import io.zhat.simd.PortableMath;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Bounds on a concave function that is known at some knots. The chord between two neighbouring knots lies below it
 * there, and above it everywhere else; the ceiling on each gap is the lower of the two chords beside the gap.
 */
final class Hull implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A stretch of the ceiling, which falls from {@code peak} at {@code from} towards {@code to} at {@code rate}. */
    private record Piece(double from, double to, double peak, double rate) implements Serializable {
        double logMass() {
            double width = Math.abs(to - from);
            return peak + PortableMath.log(rate * width < 1e-12 ? width : -StrictMath.expm1(-rate * width) / rate);
        }

        double distance(double u) {
            double width = Math.abs(to - from);
            return rate * width < 1e-12 ? u * width : -StrictMath.log1p(u * StrictMath.expm1(-rate * width)) / rate;
        }
    }

    private double lower;
    private double upper;
    private double[] xs = {};
    private double[] heights = {};
    private final ArrayList<Piece> pieces = new ArrayList<>();
    private double[] cumulative = {};
    private double ceilingAtDraw;
    private int directionOfDraw;

    Hull(Bounds support) {
        lower = support.lower();
        upper = support.upper();
    }

    Hull(Hull other) {
        lower = other.lower;
        upper = other.upper;
        xs = other.xs;
        heights = other.heights;
    }

    double lower() {
        return lower;
    }

    double upper() {
        return upper;
    }

    double highest() {
        return Arrays.stream(heights).max().orElseThrow();
    }

    /** Returns {@code x}; or, if that is a knot already and would teach nothing, the middle of the gap it came from. */
    double informative(double x) {
        int at = Arrays.binarySearch(xs, x);
        if (at < 0) {
            return x;
        }
        int neighbour = Math.max(0, Math.min(xs.length - 1, at + directionOfDraw));
        return (x + xs[neighbour]) / 2;
    }

    /** Adds a knot; or, where the height is minus infinity, moves the bound there. */
    void add(double x, double height) {
        if (!(height < Double.POSITIVE_INFINITY)) {
            throw new BadInputException(
                    "the log density is " + height + " at " + x + ": give bounds that leave it out");
        }
        int at = -Arrays.binarySearch(xs, x) - 1;
        if (at < 0) {
            return;
        }
        pieces.clear();
        if (height > Double.NEGATIVE_INFINITY) {
            xs = inserted(xs, at, x);
            heights = inserted(heights, at, height);
            for (int i = Math.max(1, at - 1); i <= Math.min(xs.length - 2, at + 1); i++) {
                requireConcaveAt(i);
            }
        } else if (at == 0) {
            lower = x;
        } else if (at == xs.length) {
            upper = x;
        } else {
            throw notConcave(xs[at - 1], x, xs[at]);
        }
    }

    void requireFiniteMass() {
        if (xs.length < 3) {
            throw new BadInputException("the density is positive only at or next to " + xs[0]);
        }
        if ((Double.isInfinite(lower) && slope(0) <= 0) || (Double.isInfinite(upper) && slope(xs.length - 2) >= 0)) {
            throw new BadInputException("the density does not fall away on both sides, so its integral is infinite");
        }
    }

    /** Returns a draw from the exponential of the ceiling. */
    double draw(UniformRandomProvider random) {
        if (pieces.isEmpty()) {
            buildCeiling();
        }
        int found = Arrays.binarySearch(cumulative, Inversion.openUniform(random) * cumulative[cumulative.length - 1]);
        Piece piece = pieces.get(found < 0 ? -found - 1 : found);
        double distance = piece.distance(random.nextDouble());
        ceilingAtDraw = piece.peak() - piece.rate() * distance;
        directionOfDraw = piece.to() > piece.from() ? 1 : -1;
        return piece.from() + directionOfDraw * distance;
    }

    double ceilingAtDraw() {
        return ceilingAtDraw;
    }

    double floor(double x) {
        int left = -Arrays.binarySearch(xs, x) - 2;
        return left < 0 || left >= xs.length - 1
                ? Double.NEGATIVE_INFINITY
                : heights[left] + slope(left) * (x - xs[left]);
    }

    private void buildCeiling() {
        int last = xs.length - 1;
        addPiece(0, slope(0), lower);
        addPiece(1, slope(1), xs[0]);
        for (int i = 1; i < last - 1; i++) {
            double share = (slope(i) - slope(i + 1)) / (slope(i - 1) - slope(i + 1));
            double crossing = xs[i] + (share > 0 ? Math.min(1, share) : 0) * (xs[i + 1] - xs[i]);
            addPiece(i, slope(i - 1), crossing);
            addPiece(i + 1, slope(i + 1), crossing);
        }
        addPiece(last - 1, slope(last - 2), xs[last]);
        addPiece(last, slope(last - 1), upper);
        cumulative = pieces.stream().mapToDouble(Piece::logMass).toArray();
        double largest = Arrays.stream(cumulative).max().orElseThrow();
        for (int k = 0; k < cumulative.length; k++) {
            cumulative[k] = PortableMath.exp(cumulative[k] - largest) + (k > 0 ? cumulative[k - 1] : 0);
        }
    }

    /** Adds the line of the given slope from a knot to {@code end}. */
    private void addPiece(int knot, double slope, double end) {
        double rise = slope * (end - xs[knot]);
        pieces.add(
                rise > 0
                        ? new Piece(end, xs[knot], heights[knot] + rise, Math.abs(slope))
                        : new Piece(xs[knot], end, heights[knot], Math.abs(slope)));
    }

    private double slope(int gap) {
        return (heights[gap + 1] - heights[gap]) / (xs[gap + 1] - xs[gap]);
    }

    private void requireConcaveAt(int i) {
        double share = (xs[i] - xs[i - 1]) / (xs[i + 1] - xs[i - 1]);
        double chord = (1 - share) * heights[i - 1] + share * heights[i + 1];
        double size = 1 + Math.abs(heights[i - 1]) + Math.abs(heights[i + 1]);
        if (heights[i] < chord - 1e-9 - 1e-13 * size) {
            throw notConcave(xs[i - 1], xs[i], xs[i + 1]);
        }
    }

    private static BadInputException notConcave(double left, double middle, double right) {
        return new BadInputException("the density is not log-concave: its log at " + middle
                + " lies below the chord from " + left + " to " + right + ". Use rejection or slice sampling");
    }

    private static double[] inserted(double[] values, int at, double value) {
        double[] longer = Arrays.copyOf(values, values.length + 1);
        System.arraycopy(values, at, longer, at + 1, values.length - at);
        longer[at] = value;
        return longer;
    }
}
