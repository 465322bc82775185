package io.zhat.stan.library.univariate;

import static io.zhat.stan.library.univariate.Argument.finite;
import static io.zhat.stan.library.univariate.Argument.nonNegative;
import static io.zhat.stan.library.univariate.Argument.positive;
import static io.zhat.stan.library.univariate.Argument.probability;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.special.NormalIntegral;
import io.zhat.stan.library.special.Trigonometry;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The time at which a diffusion first meets the upper of two barriers. Its total mass is the chance that it does.
 * The formulas are for the lower barrier of the mirrored process, in units that put the barriers 1 apart.
 */
final class Wiener {
    /** The series for short and for long times (Navarro and Fuss 2009) meet here, where both need few terms. */
    private static final double SHORT = 0.5;

    /** Down to here ten terms of the series for long times are enough for the upper tail. */
    private static final double VERY_SHORT = 0.1;

    private static final List<Argument> ARGUMENTS = List.of(
            positive("y"),
            positive("alpha"),
            nonNegative("tau"),
            probability("beta"),
            finite("delta"),
            nonNegative("var_delta"),
            probability("var_beta"),
            nonNegative("var_tau"));

    private static final int BASIC = 5;

    private Wiener() {}

    /** Returns the forms with 4, 5 and 7 parameters. The last two may have one more, a precision that is not needed. */
    static List<Definition> definitions() {
        return List.of(form(BASIC, false), form(6, false), form(6, true), form(8, false), form(8, true));
    }

    static void defineTailsIn(FunctionTable table) {
        for (boolean upper : List.of(false, true)) {
            for (int count : List.of(BASIC, ARGUMENTS.size())) {
                String declaration =
                        "real wiener_" + (upper ? "lccdf" : "lcdf") + "_unnorm(reals" + ", reals".repeat(count - 1);
                table.define(declaration + "); " + declaration + ", real)", call -> {
                    if (call.count() > count) {
                        Checks.positive("the precision", call.real(count));
                    }
                    VectorisedArguments rows = new VectorisedArguments(
                            ARGUMENTS.subList(0, count), call.arguments().subList(0, count));
                    rows.checkFrom(0);
                    return Value.of(rows.sum(i -> logTail(rows.row(i), upper)));
                });
            }
        }
    }

    private static Definition form(int count, boolean withPrecision) {
        List<Argument> used = ARGUMENTS.subList(0, count);
        Formula<Real> logDensity = count == ARGUMENTS.size()
                ? row -> new WienerMixture(row).logDensity()
                : row -> logDensity(row[0].minus(row[2]), row[1], row[3], row[4], count > BASIC ? row[5] : Real.ZERO);
        Stream<Argument> extra = withPrecision ? Stream.of(positive("precision")) : Stream.empty();
        return Definition.distribution(
                        "wiener", Stream.concat(used.stream(), extra).toArray(Argument[]::new))
                .on(VariateBounds.from(row -> row[2], VariateBounds.Outside.REJECTED))
                .density(
                        new DensityTerm.Factor(used.stream().map(Argument::name).toList(), logDensity));
    }

    /** Returns the log density of the decision time, averaged over a normal drift. */
    static Real logDensity(Real time, Real alpha, Real beta, Real delta, Real driftSd) {
        return Real.choose(
                time.greaterThan(0).and(beta.greaterThan(0)).and(beta.lessThan(1)),
                () -> {
                    Real t = time.over(alpha.square());
                    Real w = beta.oneMinus();
                    Real v = delta.times(alpha).negate();
                    Real variance = driftSd.times(alpha).square();
                    Real exponent =
                            variance.times(w.square()).minus(v.times(w.times(2).plus(v.times(t))));
                    return Real.choose(
                                    t.lessThan(SHORT),
                                    () -> logOfImages(t, w),
                                    () -> logOfSines(t, w, 4, k -> Real.ONE))
                            .plus(exponent.over(variance.times(t).plus(1))
                                    .minus(variance.times(t).log1p())
                                    .times(0.5))
                            .minus(alpha.log().times(2));
                },
                () -> Real.NEGATIVE_INFINITY);
    }

    /** The density without drift for short times, as a sum over reflections of the start. */
    private static Real logOfImages(Real t, Real w) {
        Real sum = w;
        for (int k : new int[] {-1, 1, -2, 2, -3, 3}) {
            sum = sum.plus(w.plus(2 * k).times(w.plus(k).times(-2 * k).over(t).exp()));
        }
        return sum.log()
                .minus(w.square().over(t).times(0.5))
                .minus(t.log().times(1.5))
                .minus(Logs.LOG_SQRT_2_PI);
    }

    /** The density without drift for long times, with each term divided by {@code divisor}. */
    private static Real logOfSines(Real t, Real w, int terms, IntFunction<Real> divisor) {
        Real decay = t.times(-Math.PI * Math.PI / 2);
        Real sum = Real.ZERO;
        for (int k = 1; k <= terms; k++) {
            Real wave = Trigonometry.sin(w.times(k * Math.PI)).times(k * Math.PI);
            sum = sum.plus(wave.times(decay.times(k * k - 1).exp()).over(divisor.apply(k)));
        }
        return sum.log().plus(decay);
    }

    private static Real logTail(Real[] row, boolean upper) {
        Checks.require(
                row[0].greaterThan(row[2]), () -> "y is " + row[0] + ", but must be above tau, which is " + row[2]);
        if (row.length > BASIC && Arrays.stream(row).skip(BASIC).anyMatch(variability -> !variability.is(0))) {
            return new WienerMixture(row).logTail(upper);
        }
        Real t = row[0].minus(row[2]).over(row[1].square());
        Real w = row[3].oneMinus();
        Real v = row[4].times(row[1]).negate();
        Supplier<Real> late = () -> logOfSines(
                        t,
                        w,
                        10,
                        k -> v.square().plus(k * k * Math.PI * Math.PI).times(0.5))
                .minus(v.times(w.plus(v.times(t).times(0.5))));
        Supplier<Real> early = () -> logEarlyMass(t, w, v);
        return upper
                ? Real.choose(t.lessThan(VERY_SHORT), () -> Logs.logDiffExp(logMass(w, v), early.get()), late)
                : Real.choose(t.lessThan(SHORT), early, () -> Logs.logDiffExp(logMass(w, v), late.get()));
    }

    /** The chance of ending at this barrier: exp(-v w) sinh(v (1 - w)) / sinh(v). */
    private static Real logMass(Real w, Real v) {
        Real ratio = Real.choose(
                v.abs().lessThan(1e-7),
                w::log1m,
                () -> Logs.log1mExp(v.abs().times(w.oneMinus()).times(-2))
                        .minus(Logs.log1mExp(v.abs().times(-2)))
                        .minus(v.abs().times(w)));
        return ratio.minus(v.times(w));
    }

    /** The distribution function for short times (Gondan, Blurton and Kesselmeier 2014). */
    private static Real logEarlyMass(Real t, Real w, Real v) {
        IntFunction<Real> logTerm = k -> {
            Real r = (k % 2 == 0 ? w : w.oneMinus()).plus(k);
            UnaryOperator<Real> side = drift -> r.times(drift)
                    .plus(NormalIntegral.logPhi(
                            r.plus(drift.times(t)).over(t.sqrt()).negate()));
            return side.apply(v).logSumExp(side.apply(v.negate()));
        };
        Real first = logTerm.apply(0);
        Real sum = Real.ZERO;
        for (int k = 1; k <= 6; k++) {
            sum = sum.plus(logTerm.apply(k).minus(first).exp().times(k % 2 == 0 ? 1 : -1));
        }
        return first.plus(sum.log1p()).minus(v.times(w));
    }
}
