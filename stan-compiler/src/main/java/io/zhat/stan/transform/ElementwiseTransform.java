package io.zhat.stan.transform;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lower and upper bounds, or an offset and a multiplier, element by element. */
final class ElementwiseTransform implements Transform {
    private final int[] shape;
    private final boolean matrices;
    private final Value lower;
    private final Value upper;
    private final Value offset;
    private final Value multiplier;

    ElementwiseTransform(
            int[] shape,
            boolean matrices,
            @Nullable Value lower,
            @Nullable Value upper,
            @Nullable Value offset,
            @Nullable Value multiplier) {
        this.shape = shape.clone();
        this.matrices = matrices;
        this.lower = fitting("the lower bound", lower, Double.NEGATIVE_INFINITY, shape);
        this.upper = fitting("the upper bound", upper, Double.POSITIVE_INFINITY, shape);
        this.offset = fitting("the offset", offset, 0, shape);
        this.multiplier = fitting("the multiplier", multiplier, 1, shape);
    }

    @Override
    public Value constrain(Real[] free, Consumer<Real> logJacobian) {
        return Value.generate(shape, i -> constrain(i, free[coordinate(i)], logJacobian));
    }

    @Override
    public Real[] free(Value value) {
        Real[] free = new Real[value.size()];
        for (int i = 0; i < free.length; i++) {
            free[coordinate(i)] = free(i, value.get(i));
        }
        return free;
    }

    @Override
    public void check(String name, Value value) {
        if (lower.rank() == 0 && upper.rank() == 0 && isAbsent(lower.real(), -1) && isAbsent(upper.real(), 1)) {
            return;
        }
        for (int i = 0; i < value.size(); i++) {
            int index = i;
            Real x = value.get(i);
            Real low = at(lower, i);
            Real high = at(upper, i);
            if (!isAbsent(low, -1) && !(low.isConstant() && low.value() <= 0 && x.range() != Range.ANY)) {
                Checks.require(x.atLeast(low), () -> describe(name, index, x) + "at least " + low);
            }
            if (!isAbsent(high, 1) && !(high.isConstant() && high.value() >= 1 && x.range() == Range.UNIT)) {
                Checks.require(x.atMost(high), () -> describe(name, index, x) + "at most " + high);
            }
        }
    }

    private Real constrain(int index, Real u, Consumer<Real> logJacobian) {
        Real low = at(lower, index);
        Real high = at(upper, index);
        if (isAbsent(low, -1) && isAbsent(high, 1)) {
            return affine(index, u, logJacobian);
        }
        Real noLow = lacksLower(low);
        Real noHigh = lacksUpper(high);
        logJacobian.accept(Real.choose(
                noLow.or(noHigh),
                () -> Real.select(noLow.and(noHigh), Real.ZERO, u),
                () -> logSlopeBetween(low, high, u)));
        Real x = Real.choose(
                noLow,
                () -> Real.choose(noHigh, () -> u, () -> high.minus(u.exp())),
                () -> Real.choose(noHigh, () -> shifted(u.exp(), low), () -> between(low, high, u)));
        return low.range() == Range.ANY ? x : x.assume(high.range() == Range.UNIT ? Range.UNIT : Range.NON_NEGATIVE);
    }

    private static Real between(Real low, Real high, Real u) {
        Real width = width(low, high);
        return shifted(width.is(1) ? u.invLogit() : u.invLogit().times(width), low);
    }

    /** Returns the log of width * s * (1 - s), where s = inv_logit(u). */
    private static Real logSlopeBetween(Real low, Real high, Real u) {
        Checks.require(
                low.lessThan(high), () -> "the lower bound " + low + " must be less than the upper bound " + high);
        return width(low, high).log().plus(u).minus(u.log1pExp().times(2));
    }

    private static Real width(Real low, Real high) {
        return low.is(0) ? high : high.minus(low);
    }

    private Real affine(int index, Real u, Consumer<Real> logJacobian) {
        Real shift = at(offset, index);
        Real scale = at(multiplier, index);
        Checks.finite("the offset", shift);
        if (scale.is(1)) {
            return shifted(u, shift);
        }
        Checks.positive("the multiplier", scale);
        Checks.finite("the multiplier", scale);
        logJacobian.accept(scale.log());
        return shifted(u.times(scale), shift);
    }

    private Real free(int index, Real x) {
        Real low = at(lower, index);
        Real high = at(upper, index);
        Real noLow = lacksLower(low);
        return Real.choose(
                lacksUpper(high),
                () -> Real.choose(
                        noLow,
                        () -> x.minus(at(offset, index)).over(at(multiplier, index)),
                        () -> x.minus(low).log()),
                () -> Real.choose(noLow, () -> high.minus(x), () -> x.minus(low).over(high.minus(x)))
                        .log());
    }

    /** A bound that depends on the parameters may be infinite at some points and finite at others. */
    private static Real lacksLower(Real low) {
        return low.range() == Range.ANY ? low.equalTo(Real.NEGATIVE_INFINITY) : Real.ZERO;
    }

    private static Real lacksUpper(Real high) {
        return high.range() == Range.UNIT ? Real.ZERO : high.equalTo(Real.of(Double.POSITIVE_INFINITY));
    }

    private int coordinate(int index) {
        if (!matrices) {
            return index;
        }
        int rows = shape[shape.length - 2];
        int columns = shape[shape.length - 1];
        int within = index % (rows * columns);
        return index - within + within % columns * rows + within / columns;
    }

    private String describe(String name, int index, Real x) {
        return MatrixChecks.element(name, shape, index) + " is " + x + ", but must be ";
    }

    private static Real shifted(Real x, Real shift) {
        return shift.is(0) ? x : x.plus(shift);
    }

    private static boolean isAbsent(Real bound, int side) {
        return bound.isKnown() && bound.value() == side * Double.POSITIVE_INFINITY;
    }

    private static Real at(Value bound, int index) {
        return bound.get(index % bound.size());
    }

    /** A bound has the variable's last axes, and repeats along the others. */
    private static Value fitting(String name, @Nullable Value given, double absent, int[] shape) {
        if (given == null) {
            return Value.of(absent);
        }
        int skipped = shape.length - given.rank();
        Checks.require(
                skipped >= 0 && Arrays.equals(given.shape(), Arrays.copyOfRange(shape, skipped, shape.length)),
                () -> name + " has the size " + Arrays.toString(given.shape()) + ", but the variable has the size "
                        + Arrays.toString(shape));
        return given;
    }
}
