package io.zhat.stan.library.scalar;

import static io.zhat.stan.library.scalar.Definitions.atLeast;
import static io.zhat.stan.library.scalar.Definitions.atMost;
import static io.zhat.stan.library.scalar.Definitions.between;

import io.zhat.simd.PortableMath;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.special.Powers;
import io.zhat.stan.library.special.Trigonometry;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Constants, powers, logarithms, trigonometry and link functions. */
final class ElementaryFunctions {
    private static final double LOG_10 = PortableMath.log(10);

    // Both are exact at whole powers of their base, so that floor(log2(n)) counts digits.
    private static final Op LOG2 =
            Op.of("log2", (x, b, c) -> log2(x), (x, y) -> x[0].times(Logs.LOG_2).inverse());
    private static final Op LOG10 = Op.of(
            "log10",
            (x, b, c) -> StrictMath.log10(x),
            (x, y) -> x[0].times(LOG_10).inverse());

    private ElementaryFunctions() {}

    static void defineIn(Definitions define) {
        constants(define);
        powers(define);
        logarithms(define);
        trigonometry(define);
    }

    private static void constants(Definitions define) {
        define.constant("pi", Math.PI);
        define.constant("e", Math.E);
        define.constant("sqrt2", Math.sqrt(2));
        define.constant("log2", Logs.LOG_2);
        define.constant("log10", LOG_10);
        define.constant("not_a_number", Double.NaN);
        define.constant("positive_infinity", Double.POSITIVE_INFINITY);
        define.constant("negative_infinity", Double.NEGATIVE_INFINITY);
        define.constant("machine_precision", Math.ulp(1.0));
    }

    private static void powers(Definitions define) {
        define.unary("sqrt", Real::sqrt);
        define.unary("cbrt", Powers::cbrt);
        define.unary("square", Real::square);
        define.unary("inv", Real::inverse);
        define.unary("inv_sqrt", x -> x.sqrt().inverse());
        define.unary("inv_square", x -> x.square().inverse());
        define.unary("exp", Real::exp);
        define.unary("exp2", x -> Powers.pow(Real.of(2), x));
        define.unary("expm1", Logs::expm1);
        define.binary("real", "pow", "real", "int", Powers::integerPow);
        define.binary("pow", Powers::pow);
        define.binary("hypot", Powers::hypot);
        define.binary("real", "ldexp", "real", "int", (x, n) -> x.times(Powers.integerPow(Real.of(2), n)));
        define.table().define("fma", Signatures.of("any, any, any", ElementaryFunctions::commonType), call -> {
            Value product = Definitions.pairwise(call.value(0), call.value(1), Real::times);
            return Definitions.pairwise(product, call.value(2), Real::plus);
        });
    }

    private static void logarithms(Definitions define) {
        define.unary("log", Real::log);
        define.unary("log2", x -> Real.apply(LOG2, x));
        define.unary("log10", x -> Real.apply(LOG10, x));
        define.unary("log1p", x -> atLeast(-1, x).log1p());
        define.unary("log1m", x -> atMost(1, x).log1m());
        define.unary("log1p_exp", Real::log1pExp);
        define.unary("log1m_exp", Logs::log1mExp);
        define.unary("logit", Logs::logit);
        define.unary("inv_logit", Real::invLogit);
        define.unary("log_inv_logit", Real::logInvLogit);
        define.unary("log1m_inv_logit", Logs::log1mInvLogit);
        define.unary("inv_cloglog", x -> Logs.expm1(x.exp().negate()).negate().assume(Range.UNIT));
        define.binary("log_sum_exp", Real::logSumExp);
        define.binary("log_diff_exp", Logs::logDiffExp);
        define.binary("log_inv_logit_diff", Logs::logInvLogitDiff);
        for (String name : List.of("lmultiply", "multiply_log")) {
            define.binary(name, (x, y) -> Logs.weighted(x, y.log()));
        }
        define.binary(
                "real",
                "binary_log_loss",
                "int",
                "real",
                (y, p) -> Real.choose(y.not(), p::log1m, p::log).negate());
        define.scalar("real log_mix(real, real, real)", (weight, first, second) -> {
            Checks.probability("the mixing proportion", weight);
            return Logs.logMix(weight, first, second);
        });
    }

    private static void trigonometry(Definitions define) {
        define.unary("sin", Trigonometry::sin);
        define.unary("cos", Trigonometry::cos);
        define.unary("tan", Trigonometry::tan);
        define.unary("asin", Trigonometry::asin);
        define.unary("acos", Trigonometry::acos);
        define.unary("atan", Trigonometry::atan);
        define.binary("atan2", Trigonometry::atan2);
        define.unary("sinh", Trigonometry::sinh);
        define.unary("cosh", Trigonometry::cosh);
        define.unary("tanh", Trigonometry::tanh);
        define.unary("asinh", Trigonometry::asinh);
        define.unary("acosh", x -> Trigonometry.acosh(atLeast(1, x)));
        define.unary("atanh", x -> Trigonometry.atanh(between(-1, x, 1)));
    }

    /** Returns the one type that the containers among the arguments have, or null if they differ. */
    private static @Nullable Type commonType(List<Type> types) {
        List<Type> containers = types.stream()
                .filter(type -> !type.isScalar())
                .map(Type::promoted)
                .distinct()
                .toList();
        return containers.isEmpty() ? Type.REAL : containers.size() == 1 ? containers.get(0) : null;
    }

    private static double log2(double x) {
        int exponent = Math.getExponent(x * Math.sqrt(2));
        return exponent + PortableMath.log(Math.scalb(x, -exponent)) / Logs.LOG_2;
    }
}
