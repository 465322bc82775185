package io.zhat.stan.prior;

import io.zhat.simd.PortableMath;
import io.zhat.stan.eval.PriorTrace;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.transform.Transform;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The least part of a parameter that can be drawn alone: a scalar, or one simplex or constrained matrix. An element of
 * an ordered vector is a scalar whose lower bound is the element before it, which is just what its transform says.
 */
final class Site {
    static final Real INFINITY = Real.of(Double.POSITIVE_INFINITY);

    final Statement.Declare declaration;
    final Constraint.Kind kind;
    /** The prior trace's inputs that stand for it. */
    final Value value;

    final int start;
    final int dimension;
    final Real lower;
    final Real upper;
    private final Real offset;
    private final Real multiplier;

    private Site(
            PriorTrace.Parameter parameter, Constraint.Kind kind, Value value, int start, int element, Real lower) {
        this.declaration = parameter.declaration();
        this.kind = kind;
        this.value = value;
        this.start = parameter.start() + start;
        this.lower = lower;
        dimension = Transform.dimension(kind, value.shape());
        upper = at(parameter.upper(), element, INFINITY);
        offset = at(parameter.offset(), element, Real.ZERO);
        multiplier = at(parameter.multiplier(), element, Real.ONE);
    }

    /** Returns the sites of a parameter in the order of its elements. */
    static List<Site> of(PriorTrace.Parameter parameter) {
        Constraint.Kind kind = parameter.declaration().constraint().kind();
        Type type = parameter.declaration().symbol().type();
        Value value = parameter.value();
        int[] itemShape = Arrays.copyOfRange(value.shape(), type.arrayRank(), value.rank());
        int itemSize = Value.sizeOf(itemShape);
        List<Site> sites = new ArrayList<>();
        for (int i = 0; i < value.size(); i++) {
            int within = i % itemSize;
            if (kind == Constraint.Kind.ELEMENTWISE || isOrdered(kind)) {
                Real first = at(
                        parameter.lower(),
                        i,
                        kind == Constraint.Kind.POSITIVE_ORDERED ? Real.ZERO : Real.NEGATIVE_INFINITY);
                // The coordinates of a matrix go by columns.
                int start = itemShape.length < 2
                        ? i
                        : i - within + within % itemShape[1] * itemShape[0] + within / itemShape[1];
                sites.add(new Site(
                        parameter,
                        Constraint.Kind.ELEMENTWISE,
                        Value.of(value.get(i)),
                        start,
                        i,
                        isOrdered(kind) && within > 0 ? value.get(i - 1) : first));
            } else if (within == 0) {
                sites.add(new Site(
                        parameter,
                        kind,
                        value.view(i, itemShape),
                        sites.size() * Transform.dimension(kind, itemShape),
                        i,
                        Real.NEGATIVE_INFINITY));
            }
        }
        return sites;
    }

    static int[] nodesOf(Value value) {
        return Arrays.stream(value.toReals()).mapToInt(Real::node).toArray();
    }

    String name() {
        return declaration.symbol().name();
    }

    boolean isScalar() {
        return kind == Constraint.Kind.ELEMENTWISE;
    }

    boolean isOrdered() {
        return isOrdered(declaration.constraint().kind());
    }

    /** Returns whether a flat density on it has a finite integral. */
    boolean isBounded() {
        return switch (kind) {
            case ELEMENTWISE -> hasLower() && hasUpper();
            case SIMPLEX,
                    UNIT_VECTOR,
                    CORR_MATRIX,
                    CHOLESKY_FACTOR_CORR,
                    ROW_STOCHASTIC_MATRIX,
                    COLUMN_STOCHASTIC_MATRIX -> true;
            default -> false;
        };
    }

    /**
     * Returns the log integral over the length of a unit vector's coordinates, which the model does not see, and 0 for
     * any other site. In k dimensions that is the integral of r^(k-1) exp(-r^2/2), or 2^(k/2-1) Gamma(k/2).
     */
    double logRadialFactor() {
        return kind == Constraint.Kind.UNIT_VECTOR
                ? (dimension / 2.0 - 1) * PortableMath.log(2)
                        + Gammas.lgamma(Real.of(dimension / 2.0)).value()
                : 0;
    }

    boolean hasLower() {
        return !lower.is(Double.NEGATIVE_INFINITY);
    }

    boolean hasUpper() {
        return !upper.is(Double.POSITIVE_INFINITY);
    }

    /** Returns the numbers on which its transform depends. */
    List<Real> needs() {
        return List.of(lower, upper, offset, multiplier);
    }

    /** Gives the site its value at {@code point}, and returns the log Jacobian. */
    Real constrain(Real[] free, Replay replay) {
        List<Real> terms = new ArrayList<>();
        replay.define(value, transform(replay).constrain(free, terms::add));
        return Real.sum(terms.toArray(Real[]::new));
    }

    /** Gives the site a drawn value, and writes its coordinates. */
    void place(Value drawn, Replay replay, double[] point) {
        replay.define(value, drawn);
        if (isScalar() && !hasLower() && !hasUpper() && offset.is(0) && multiplier.is(1)) {
            point[start] = drawn.real().value();
        } else {
            System.arraycopy(transform(replay).unconstrain(drawn), 0, point, start, dimension);
        }
    }

    private Transform transform(Replay replay) {
        return Transform.of(
                Type.REAL,
                kind,
                value.shape(),
                Value.of(replay.of(lower)),
                Value.of(replay.of(upper)),
                Value.of(replay.of(offset)),
                Value.of(replay.of(multiplier)));
    }

    private static boolean isOrdered(Constraint.Kind kind) {
        return kind == Constraint.Kind.ORDERED || kind == Constraint.Kind.POSITIVE_ORDERED;
    }

    private static Real at(@Nullable Value bound, int element, Real absent) {
        return bound == null ? absent : bound.get(element % bound.size());
    }
}
