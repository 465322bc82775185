package io.zhat.stan.solver;

import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.function.Function;

/** The coefficients of an explicit Runge-Kutta pair whose last stage is the end of the step. */
enum ButcherTableau {
    /** Of order 5, with an estimate of order 4 (Dormand and Prince 1980). */
    DOPRI5(5, 3.0, """
            1/5;
            3/40 9/40;
            44/45 -56/15 32/9;
            19372/6561 -25360/2187 64448/6561 -212/729;
            9017/3168 -355/33 46732/5247 49/176 -5103/18656;
            35/384 0 500/1113 125/192 -2187/6784 11/84
            """, "71/57600 0 -71/16695 71/1920 -17253/339200 22/525 -1/40"),

    /** Of order 8, with estimates of orders 5 and 3 (Hairer, Norsett and Wanner 1993, section II.10). */
    DOP853(8, 5.8, """
            0.05260015195876773;
            0.0197250569845379 0.0591751709536137;
            0.02958758547680685 0 0.08876275643042054;
            0.2413651341592667 0 -0.8845494793282861 0.924834003261792;
            0.037037037037037035 0 0 0.17082860872947386 0.12546768756682242;
            0.037109375 0 0 0.17025221101954405 0.06021653898045596 -0.017578125;
            0.03709200011850479 0 0 0.17038392571223998 0.10726203044637328 -0.015319437748624402
              0.008273789163814023;
            0.6241109587160757 0 0 -3.3608926294469414 -0.868219346841726 27.59209969944671 20.154067550477894
              -43.48988418106996;
            0.47766253643826434 0 0 -2.4881146199716677 -0.590290826836843 21.230051448181193 15.279233632882423
              -33.28821096898486 -0.020331201708508627;
            -0.9371424300859873 0 0 5.186372428844064 1.0914373489967295 -8.149787010746927 -18.52006565999696
              22.739487099350505 2.4936055526796523 -3.0467644718982196;
            2.273310147516538 0 0 -10.53449546673725 -2.0008720582248625 -17.9589318631188 27.94888452941996
              -2.8589982771350235 -8.87285693353063 12.360567175794303 0.6433927460157636;
            0.054293734116568765 0 0 0 0 4.450312892752409 1.8915178993145003 -5.801203960010585 0.3111643669578199
              -0.1521609496625161 0.20136540080403034 0.04471061572777259
            """, """
            0.01312004499419488 0 0 0 0 -1.2251564463762044 -0.4957589496572502 1.6643771824549864
              -0.35032884874997366 0.3341791187130175 0.08192320648511571 -0.022355307863886294;
            -0.18980075407240762 0 0 0 0 4.450312892752409 1.8915178993145003 -5.801203960010585 -0.4226823213237919
              -0.1521609496625161 0.20136540080403034 0.02265179219836082
            """);

    /** From this relative tolerance down, the fewer steps of the higher order make up for twice the stages. */
    private static final double TIGHT = 1e-8;

    /** The power of the step length with which the estimated error grows. */
    final int order;

    /** The step length times the rate of decay, a little inside the edge of stability. */
    final double stableStep;

    @SuppressWarnings("ImmutableEnumChecker") // never written
    private final double[][] weights;

    @SuppressWarnings("ImmutableEnumChecker")
    private final double[][] errors;

    /** Takes rows that semicolons part. The weights start with the second stage, and end with the solution. */
    ButcherTableau(int order, double stableStep, String weights, String errors) {
        this.order = order;
        this.stableStep = stableStep;
        this.weights = rows(weights);
        this.errors = rows(errors);
    }

    static ButcherTableau suiting(Tolerance tolerance) {
        return tolerance.relative() <= TIGHT ? DOP853 : DOPRI5;
    }

    int stages() {
        return 1 + weights.length;
    }

    /** Returns the time of a stage, given the start and the length of the step. */
    Real time(int stage, Real t, Real h) {
        // The last two stages end the step, which the sums of their weights miss by rounding.
        return stage == 0
                ? t
                : t.plus(
                        stage >= stages() - 2
                                ? h
                                : h.times(Arrays.stream(weights[stage - 1]).sum()));
    }

    /** Returns the state of a stage after the first, given the slopes of those before it. */
    Value state(int stage, Value start, Real h, Value[] slopes) {
        return MatrixValues.plus(start, MatrixValues.scaled(combine(weights[stage - 1], slopes), h));
    }

    /** Returns the size of the error for each unit of the step length. */
    Real error(Value[] slopes, Function<Value, Real> norm) {
        Real error = norm.apply(combine(errors[0], slopes));
        if (errors.length == 1) {
            return error;
        }
        // The ratio to the estimate of lower order tells how much smaller the error of the higher order is.
        Real lower = norm.apply(combine(errors[1], slopes));
        return error.square()
                .overUnlessZero(error.square().plus(lower.square().times(0.01)).sqrt());
    }

    private static Value combine(double[] row, Value[] slopes) {
        return Value.vector(
                slopes[0].size(), i -> Products.dot(row.length, k -> Real.of(row[k]), k -> slopes[k].get(i)));
    }

    private static double[][] rows(String text) {
        return Arrays.stream(text.split(";", -1))
                .map(row -> Arrays.stream(row.strip().split("\\s+", -1))
                        .map(entry -> entry.split("/", -1))
                        .mapToDouble(ratio ->
                                Double.parseDouble(ratio[0]) / (ratio.length == 1 ? 1 : Double.parseDouble(ratio[1])))
                        .toArray())
                .toArray(double[][]::new);
    }
}
