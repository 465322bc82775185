package io.zhat.stan.library.univariate;

import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.IncompleteBeta;
import io.zhat.stan.library.special.IncompleteGamma;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.special.NormalIntegral;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The logarithms of {@code P(Y <= y)} and P(Y > y) at a point inside the support. Only the one that is used is computed. */
record Tails(Supplier<Real> lower, Supplier<Real> upper) {
    /** Returns the tails of a distribution that is symmetric about z = 0. */
    static Tails symmetric(Real z, UnaryOperator<Real> logCdf) {
        return new Tails(() -> logCdf.apply(z), () -> logCdf.apply(z.negate()));
    }

    static Tails normal(Real z) {
        return symmetric(z, NormalIntegral::logPhi);
    }

    static Tails gamma(Real shape, Real x) {
        return new Tails(() -> IncompleteGamma.logP(shape, x), () -> IncompleteGamma.logQ(shape, x));
    }

    static Tails beta(Real a, Real b, Real logOdds) {
        return new Tails(() -> IncompleteBeta.logI(a, b, logOdds), () -> IncompleteBeta.logI(b, a, logOdds.negate()));
    }

    static Tails ofUpper(Real logUpper) {
        return new Tails(() -> Logs.log1mExp(logUpper), () -> logUpper);
    }

    /** Returns the tails for P(Y > y) = exp(-exp(x)). Far to the left, {@code P(Y <= y)} is exp(x), which would underflow. */
    static Tails ofLogHazard(Real x) {
        Real logUpper = x.exp().negate();
        return new Tails(() -> Real.choose(x.lessThan(-40), () -> x, () -> Logs.log1mExp(logUpper)), () -> logUpper);
    }

    /** Returns tails in the ratio of two lengths. */
    static Tails ofShares(Real below, Real above) {
        return new Tails(
                () -> above.over(below).log1p().negate(),
                () -> below.over(above).log1p().negate());
    }

    /** Computes the lower tail, and the upper one too if what is left for it is below {@code least}. It needs values. */
    static Tails cheaperFirst(Supplier<Real> lower, Supplier<Real> upper, double least) {
        Real logLower = lower.get();
        return logLower.value() < StrictMath.log1p(-least) ? ofUpper(logLower).swapped() : ofUpper(upper.get());
    }

    /** Returns the log of the mass from {@code first} to {@code last}. */
    static Real logSum(int first, int last, IntFunction<Real> logMass) {
        return IntStream.rangeClosed(first, last).mapToObj(logMass).reduce(Real.NEGATIVE_INFINITY, Real::logSumExp);
    }

    /** Returns the tails given the outer one, which is the lower tail where {@code isLeft} holds. */
    static Tails ofOuter(Real isLeft, Real logOuter) {
        Supplier<Real> inner = () -> Logs.log1mExp(logOuter);
        return new Tails(
                () -> Real.choose(isLeft, () -> logOuter, inner), () -> Real.choose(isLeft, inner, () -> logOuter));
    }

    /** Returns the tails for a variate that falls as this one rises. */
    Tails swapped() {
        return new Tails(upper, lower);
    }
}
