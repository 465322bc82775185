package io.zhat.stan.optimise;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;

/** Identities that save work or digits. Constant factors move outwards, where sums absorb them. */
final class Algebra {
    private final Builder builder;
    private final Nodes nodes;

    Algebra(Builder builder) {
        this.builder = builder;
        this.nodes = builder.nodes;
    }

    int apply(Op op, int... x) {
        if (op.equals(Ops.LOG1P_EXP) && factor(x[0]) == 1 && nodes.is(x[0], Ops.LOG)) {
            return builder.plain(Ops.LOG1P, nanIfNegative(inner(x[0])));
        }
        return switch (op.kind()) {
            case MULTIPLY -> multiply(x[0], x[1]);
            case DIVIDE -> multiply(x[0], inverse(x[1]));
            case SQUARE -> square(x[0]);
            case ABS -> builder.scaled(Math.abs(factor(x[0])), builder.plain(op, unscaled(x[0])));
            case LOG -> log(x[0]);
            case LOG1P ->
                factor(x[0]) == -1 && nodes.is(unscaled(x[0]), Ops.INV_LOGIT)
                        ? logOneMinusInvLogit(inner(unscaled(x[0])))
                        : builder.plain(op, x);
            case EQUAL ->
                builder.is(x[1], 0) && isNegation(x[0]) && isComparison(inner(x[0]))
                        ? inner(x[0])
                        : builder.plain(op, x);
            case SELECT -> select(x[0], x[1], x[2]);
            case GATE -> Nodes.isConstant(x[1]) || isComparison(x[1]) ? x[1] : builder.plain(op, x);
            default -> builder.plain(op, x);
        };
    }

    private int multiply(int a, int b) {
        if (Nodes.isConstant(a) || Nodes.isConstant(b)) {
            return builder.scaled(nodes.constant(Math.min(a, b)), Math.max(a, b));
        }
        int left = unscaled(a);
        int right = unscaled(b);
        return builder.scaled(
                factor(a) * factor(b), left == right ? square(left) : builder.plain(Ops.MULTIPLY, left, right));
    }

    private int inverse(int x) {
        int core = unscaled(x);
        boolean isInverse = nodes.is(core, Ops.DIVIDE);
        return builder.scaled(
                1 / factor(x),
                isInverse ? nodes.operand(core, 1) : builder.plain(Ops.DIVIDE, builder.constant(1), core));
    }

    private int square(int x) {
        int core = unscaled(x);
        int square = nodes.is(core, Ops.SQRT) ? nanIfNegative(inner(core)) : builder.plain(Ops.SQUARE, core);
        return builder.scaled(factor(x) * factor(x), square);
    }

    /** What is left of a root or a logarithm that cancels: its domain. */
    private int nanIfNegative(int x) {
        if (builder.nonNegative.get(x)) {
            return x;
        }
        return builder.plain(
                Ops.SELECT, builder.plain(Ops.LESS, x, builder.constant(0)), builder.constant(Double.NaN), x);
    }

    private int log(int x) {
        if (factor(x) != 1 && factor(x) > 0) {
            Terms terms = new Terms().add(1, log(unscaled(x)));
            terms.offset = PortableMath.log(factor(x));
            return builder.linear(terms);
        } else if (nodes.is(x, Ops.EXP)) {
            return inner(x);
        } else if (nodes.is(x, Ops.SQRT)) {
            return builder.scaled(0.5, log(inner(x)));
        } else if (nodes.is(x, Ops.DIVIDE)) {
            return builder.scaled(-1, log(nodes.operand(x, 1)));
        } else if (nodes.is(x, Ops.INV_LOGIT)) {
            return logOneMinusInvLogit(builder.scaled(-1, inner(x)));
        } else if (builder.isAffine(x)
                && builder.is(inner(x), 1)
                && builder.is(nodes.operand(x, 1), -1)
                && nodes.is(nodes.operand(x, 2), Ops.INV_LOGIT)) {
            return logOneMinusInvLogit(inner(nodes.operand(x, 2)));
        }
        return builder.plain(Ops.LOG, x);
    }

    private int logOneMinusInvLogit(int x) {
        return builder.scaled(-1, builder.plain(Ops.LOG1P_EXP, x));
    }

    private int select(int condition, int ifTrue, int ifFalse) {
        if (Nodes.isConstant(condition)) {
            return builder.is(condition, 0) ? ifFalse : ifTrue;
        } else if (isNegation(condition)) {
            return select(inner(condition), /* ifTrue= */ ifFalse, /* ifFalse= */ ifTrue);
        }
        return builder.plain(Ops.SELECT, condition, side(condition, ifTrue, 1), side(condition, ifFalse, 2));
    }

    /** Looks through a choice on the same condition, as the two assignments of an if and its else leave one. */
    private int side(int condition, int value, int position) {
        return nodes.is(value, Ops.SELECT) && inner(value) == condition ? nodes.operand(value, position) : value;
    }

    private boolean isNegation(int x) {
        return nodes.is(x, Ops.EQUAL) && builder.is(nodes.operand(x, 1), 0);
    }

    private boolean isComparison(int x) {
        return nodes.is(x, Ops.LESS) || nodes.is(x, Ops.LESS_OR_EQUAL) || nodes.is(x, Ops.EQUAL);
    }

    private boolean isScaled(int x) {
        if (!builder.isAffine(x) || !builder.is(inner(x), 0)) {
            return false;
        }
        double size = Math.abs(nodes.constant(nodes.operand(x, 1)));
        return size > 1e-100 && size < 1e100; // so that a product of two cannot overflow
    }

    private double factor(int x) {
        return isScaled(x) ? nodes.constant(nodes.operand(x, 1)) : 1;
    }

    private int unscaled(int x) {
        return isScaled(x) ? nodes.operand(x, 2) : x;
    }

    private int inner(int node) {
        return nodes.operand(node, 0);
    }
}
