package io.zhat.stan.library.scalar;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Type;

/** Functions whose values are integers. */
final class IntegerFunctions {
    private static final Op CHOOSE = Op.of("choose", (n, k, c) -> choose(n, k), Op.FLAT, Op.FLAT);

    private IntegerFunctions() {}

    static void defineIn(Definitions define) {
        define.scalar("int int_step(real)", x -> x.greaterThan(0));
        define.scalar("int is_inf(real)", x -> x.abs().equalTo(Real.of(Double.POSITIVE_INFINITY)));
        define.scalar("int is_nan(real)", IntegerFunctions::isNaN);
        define.scalar("int min(int, int); real min(real, real)", Real::min);
        define.scalar("int max(int, int); real max(real, real)", Real::max);
        define.unary(
                "to_int",
                type -> type.base().rank() == 0 ? new Type(Type.Base.INT, type.arrayRank()) : null,
                x -> integer("the argument", StepFunctions.trunc(x).plus(0)));
        define.binary("int", "choose", "int", "int", (n, k) -> {
            Checks.nonNegative("the first argument", n);
            Checks.nonNegative("the second argument", k);
            return integer("the binomial coefficient", Real.apply(CHOOSE, n, k));
        });
    }

    static Real isNaN(Real x) {
        return x.atLeast(Double.NEGATIVE_INFINITY).not();
    }

    private static Real integer(String name, Real x) {
        Checks.require(
                x.atLeast(Integer.MIN_VALUE).and(x.atMost(Integer.MAX_VALUE)),
                () -> name + " is " + x + ", which an integer cannot hold");
        return x;
    }

    private static double choose(double n, double k) {
        double product = k > n ? 0 : 1;
        for (int i = 1; i <= Math.min(k, n - k) && product < Double.POSITIVE_INFINITY; i++) {
            product = product * (n - i + 1) / i;
        }
        return product;
    }
}
