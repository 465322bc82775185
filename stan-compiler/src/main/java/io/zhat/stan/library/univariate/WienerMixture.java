package io.zhat.stan.library.univariate;

import io.zhat.simd.PortableMath;
import io.zhat.stan.backend.TraceCompiler;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.solver.Integral;
import io.zhat.stan.solver.Tolerance;
import io.zhat.stan.source.DeepStack;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The Wiener distribution with a normal drift, a uniform start and a uniform non-decision time. Let f be the density of
 * the decision time u, averaged over drift and start. The density and both tails are integrals of f times a weight that
 * is linear in pieces. The integrand is compiled once for all rows of all programs.
 */
final class WienerMixture {
    /** The density is entire in the start, so this many points give 10 digits wherever it is above exp(-50). */
    private static final GaussIntegrator STARTS = new GaussIntegratorFactory().legendre(16, -0.5, 0.5);

    private static final Tolerance TOLERANCE = new Tolerance(1e-8, 0, 12);

    /** A range of non-decision times below this share of the time counts as its middle, since its ends would cancel. */
    private static final double NARROW = 1e-6;

    /** Below this the rounding of log f nears the tolerance, and its peak stands for the integral. */
    private static final double REMOTE = -1e6;

    /** alpha, beta, delta, var_delta and var_beta. */
    private static final int SHAPES = 5;

    /** log f and its integrand, each compiled when it is first needed. */
    private record Compiled(Supplier<Operator> logDensity, Supplier<Operator> integrand) {
        Compiled(boolean startVaries) {
            this(
                    compile(1 + SHAPES, x -> logAverage(x[0], Arrays.copyOfRange(x, 1, x.length), startVaries)),
                    // After the time and an unused distance come the shapes, log f near its peak, and the weight's
                    // line.
                    compile(
                            2 + SHAPES + 3,
                            x -> logAverage(x[0], Arrays.copyOfRange(x, 2, 2 + SHAPES), startVaries)
                                    .minus(x[2 + SHAPES])
                                    .exp()
                                    .times(x[0].times(x[4 + SHAPES]).plus(x[3 + SHAPES]))));
        }
    }

    private static final Compiled FIXED_START = new Compiled(false);
    private static final Compiled VARYING_START = new Compiled(true);

    private final Real[] shapes;
    private final Compiled compiled;

    /** The decision time if the non-decision time is at its least, and the range of that. */
    private final Real time;

    private final Real range;

    /** Takes y, alpha, tau, beta, delta, var_delta, var_beta and var_tau. */
    WienerMixture(Real[] row) {
        Checks.require(
                row[6].times(0.5).atMost(row[3].min(row[3].oneMinus())),
                () -> "var_beta is " + row[6] + ", but must keep the start between 0 and 1");
        shapes = new Real[] {row[1], row[3], row[4], row[5], row[6]};
        compiled = row[6].is(0) ? FIXED_START : VARYING_START;
        time = row[0].minus(row[2]);
        range = row[7];
    }

    Real logDensity() {
        return Real.choose(
                isNarrow().or(time.atMost(0)),
                () -> logDensityAt(middle()),
                () -> logIntegral(earliest(), time, range.inverse(), Real.ZERO));
    }

    /** A decision time between the earliest and the latest counts in part, by the chance of the rest. */
    Real logTail(boolean upper) {
        return Real.choose(isNarrow(), () -> logMassBeyond(middle(), upper), () -> {
            Real rate = range.inverse();
            Real between = upper
                    ? logIntegral(earliest(), time, time.times(rate).oneMinus(), rate)
                    : logIntegral(earliest(), time, time.times(rate), rate.negate());
            return between.logSumExp(logMassBeyond(upper ? time : earliest(), upper));
        });
    }

    private Real isNarrow() {
        return range.is(0) ? Real.ONE : range.lessThan(time.times(NARROW));
    }

    private Real middle() {
        return time.minus(range.times(0.5));
    }

    private Real earliest() {
        return time.minus(range).max(Real.ZERO);
    }

    private Real logMassBeyond(Real end, boolean upper) {
        return upper
                ? logIntegral(end, Real.of(Double.POSITIVE_INFINITY), Real.ONE, Real.ZERO)
                : Real.choose(
                        end.greaterThan(0),
                        () -> logIntegral(Real.ZERO, end, Real.ONE, Real.ZERO),
                        () -> Real.NEGATIVE_INFINITY);
    }

    /** Returns the log of the integral of f(u) (offset + slope u). It is split and scaled near its peak. */
    private Real logIntegral(Real from, Real to, Real offset, Real slope) {
        // The mode of the inverse Gaussian, which is the time to reach a single barrier.
        Real distance = shapes[0].times(shapes[1].oneMinus());
        Real mode = distance.square()
                .over(distance.times(shapes[2]).square().plus(2.25).sqrt().plus(1.5))
                .detach();
        Real peak = mode.max(from).min(to);
        Real logPeak = logDensityAt(peak).detach();
        Value parameters = MatrixValues.concatenate(Value.of(shapes), Value.of(new Real[] {logPeak, offset, slope}));
        List<Integer> varied = IntStream.range(0, parameters.size())
                .filter(i -> i != SHAPES && !parameters.get(i).isConstant())
                .boxed()
                .toList();
        Operator integral = new Integral(
                compiled.integrand().get(), parameters.size(), varied, TOLERANCE, Integral.Rule.DOUBLE_EXPONENTIAL);
        BinaryOperator<Real> part =
                (lower, higher) -> MatrixValues.apply(integral, Value.of(lower), Value.of(higher), parameters)
                        .real();
        return Real.choose(
                logPeak.greaterThan(REMOTE),
                () -> part.apply(from, peak).plus(part.apply(peak, to)).log().plus(logPeak),
                () -> logPeak);
    }

    private Real logDensityAt(Real decisionTime) {
        return MatrixValues.apply(compiled.logDensity().get(), Value.of(decisionTime), Value.of(shapes))
                .real();
    }

    private static Real logAverage(Real decisionTime, Real[] shapes, boolean startVaries) {
        UnaryOperator<Real> from = start -> Wiener.logDensity(decisionTime, shapes[0], start, shapes[2], shapes[3]);
        return startVaries
                ? Reductions.logSumExp(Value.vector(
                        STARTS.getNumberOfPoints(),
                        i -> from.apply(shapes[4].times(STARTS.getPoint(i)).plus(shapes[1]))
                                .plus(PortableMath.log(STARTS.getWeight(i)))))
                : from.apply(shapes[1]);
    }

    private static Supplier<Operator> compile(int inputs, Function<Real[], Real> formula) {
        return DeepStack.once(() -> {
            Graph trace = Graph.trace();
            return TraceCompiler.operator(trace, new Real[] {formula.apply(trace.inputs(inputs))});
        });
    }
}
