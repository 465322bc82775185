package io.zhat.stan.library.scalar;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Powers;

/** The operators on integers and reals. */
final class ScalarOperators {
    // Adding 0 turns -0 into 0. The divisor is checked beforehand, and these never throw.
    private static final Op QUOTIENT = Op.of("quotient", (a, b, c) -> (a - a % b) / b + 0.0, Op.FLAT, Op.FLAT);
    private static final Op REMAINDER = Op.of("remainder", (a, b, c) -> a % b + 0.0, Op.FLAT, Op.FLAT);
    private static final Op PRODUCT = Op.of("int_product", (a, b, c) -> ((int) a) * ((int) b), Op.FLAT, Op.FLAT);

    /** The names by which Stan also lets a program call the operators. */
    private static final String SPELLINGS = "+ add, + plus, - subtract, - minus, * multiply, / divide, % modulus,"
            + " .* elt_multiply, ./ elt_divide, ! logical_negation, == logical_eq, != logical_neq, < logical_lt,"
            + " <= logical_lte, > logical_gt, >= logical_gte";

    private ScalarOperators() {}

    static void defineIn(Definitions define) {
        define.scalar("int operator+(int, int)", (a, b) -> wrapped(a.plus(b)));
        define.scalar("int operator-(int, int)", (a, b) -> wrapped(a.minus(b)));
        define.scalar("int operator*(int, int); int operator.*(int, int)", (a, b) -> Real.apply(PRODUCT, a, b));
        define.scalar(
                "int operator/(int, int); int operator%/%(int, int); int operator./(int, int)",
                (a, b) -> divide(QUOTIENT, a, b));
        define.scalar("int operator%(int, int)", (a, b) -> divide(REMAINDER, a, b));
        define.scalar("int operator-(int)", a -> wrapped(a.negate()));

        define.scalar("real operator+(real, real)", (a, b) -> a.plus(b));
        define.scalar("real operator-(real, real)", (a, b) -> a.minus(b));
        define.scalar("real operator*(real, real); real operator.*(real, real)", (a, b) -> a.times(b));
        define.scalar("real operator/(real, real); real operator./(real, real)", (a, b) -> a.over(b));
        define.scalar("real operator^(real, int); real operator.^(real, int)", Powers::integerPow);
        define.scalar("real operator^(real, real); real operator.^(real, real)", Powers::pow);
        define.scalar("real operator-(real)", Real::negate);
        define.scalar("int operator+(int); real operator+(real)", a -> a);

        define.scalar("int operator<(real, real)", (a, b) -> a.lessThan(b));
        define.scalar("int operator<=(real, real)", (a, b) -> a.atMost(b));
        define.scalar("int operator>(real, real)", (a, b) -> a.greaterThan(b));
        define.scalar("int operator>=(real, real)", (a, b) -> a.atLeast(b));
        define.scalar("int operator==(real, real)", Real::equalTo);
        define.scalar("int operator!=(real, real)", (a, b) -> a.equalTo(b).not());
        define.scalar("int operator!(real)", Real::not);

        define.scalar(
                "int logical_and(real, real)", (a, b) -> a.not().or(b.not()).not());
        define.scalar(
                "int logical_or(real, real)", (a, b) -> a.not().and(b.not()).not());
        for (String spelling : SPELLINGS.split(", ", -1)) {
            String[] symbolAndName = spelling.split(" ", -1);
            define.table().alias("operator" + symbolAndName[0], symbolAndName[1]);
        }
    }

    /** Stan's integers have 32 bits, and wrap around. */
    private static Real wrapped(Real exact) {
        return exact.isKnown() ? Real.of((int) (long) exact.value()) : exact;
    }

    private static Real divide(Op op, Real dividend, Real divisor) {
        Checks.require(divisor.not().not(), () -> "the integer " + dividend + " is divided by 0");
        return Real.apply(op, dividend, divisor);
    }
}
