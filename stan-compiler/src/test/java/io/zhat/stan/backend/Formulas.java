package io.zhat.stan.backend;

import io.zhat.stan.graph.ConstantProduct;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Densities of {@link #INPUTS} numbers with the structures that the back end treats differently. */
enum Formulas {
    LOGISTIC_REGRESSION((x, rows, random) -> sum(rows, i -> {
        Real eta = x[0].plus(x[1].times(random.nextGaussian())).plus(x[2 + random.nextInt(10)]);
        return random.nextBoolean() ? eta.invLogit().log() : eta.invLogit().log1m();
    })),
    MANY_PREDICTORS((x, rows, random) -> sum(rows, i -> {
        Real eta = Real.sum(IntStream.range(0, 9)
                .mapToObj(k -> x[k].times(random.nextGaussian()))
                .toArray(Real[]::new));
        return eta.plus(x[10 + random.nextInt(3)]).log1pExp().times(1 + i % 3);
    })),
    TWO_LAGS((x, rows, random) -> {
        Real[] errors = {x[0], x[1].square()};
        return sum(rows, i -> {
            Real next = x[2].times(errors[0])
                    .minus(x[3].times(errors[1]))
                    .times(0.4)
                    .plus(random.nextGaussian());
            errors[1] = errors[0];
            errors[0] = next;
            return next.square();
        });
    }),
    GROUPED_REGRESSION((x, rows, random) -> sum(rows, i -> {
        Real group = x[0].plus(x[1].times(x[4 + random.nextInt(8)]));
        return normal(Real.of(random.nextGaussian()), group.plus(x[2].times(random.nextGaussian())), x[3].exp());
    })),
    CROSSED_REGRESSION((x, rows, random) -> sum(
            rows,
            i -> normal(
                    Real.of(random.nextGaussian()),
                    x[1 + random.nextInt(12)].plus(x[13 + random.nextInt(12)]),
                    x[0].exp()))),
    DENSE_PRODUCT((x, rows, random) -> {
        Real[] eta = ConstantProduct.times(random.doubles(20L * rows, -0.3, 0.3).toArray(), rows, Arrays.copyOf(x, 20));
        return sum(
                rows, i -> eta[i].times(i % 4).minus(eta[i].plus(x[20 + i % 7]).exp()));
    }),
    MIXTURE((x, rows, random) -> sum(rows, i -> {
        Real y = Real.of(random.nextGaussian());
        return normal(y, x[0], x[1].exp()).plus(x[4].logInvLogit()).logSumExp(normal(y, x[2], x[3].exp()));
    })),
    VOLATILITY((x, rows, random) -> {
        Real[] sigma = {x[0].exp()};
        return sum(rows, i -> {
            Real y = Real.of(random.nextGaussian());
            sigma[0] = x[1].exp()
                    .plus(x[2].invLogit().times(sigma[0].square()))
                    .plus(y.minus(x[3]).square())
                    .sqrt();
            return normal(y, x[3], sigma[0]);
        });
    }),
    PARALLEL_RECURRENCES((x, rows, random) -> sum(rows, i -> {
        Real state = x[i % 5];
        Real total = Real.ZERO;
        for (int t = 0; t < 6; t++) {
            state = state.times(x[5 + t]).plus(random.nextDouble()).invLogit();
            total = total.plus(state.times(state.plus(x[t])));
        }
        return total;
    })),
    LONG_CHAIN((x, rows, random) -> {
        Real total = Real.NEGATIVE_INFINITY;
        for (int i = 0; i < rows; i++) {
            total = total.logSumExp(x[i % 9].times(random.nextGaussian()));
        }
        return total;
    }),
    BRANCHES((x, rows, random) -> sum(rows, i -> {
        Real z = x[i % 3].plus(random.nextGaussian());
        return Real.choose(
                z.greaterThan(0),
                () -> z.sqrt().times(x[5]),
                () -> z.negate().log().max(x[6]));
    })),
    SOFTPLUS_WHOSE_PRODUCT_OVERFLOWS((x, rows, random) ->
            sum(rows, i -> x[0].plus(random.nextDouble(-20, 20)).exp().log1p())),
    CALLS((x, rows, random) -> sum(
            rows,
            i -> Real.apply(Calls.SINE, x[0].times(random.nextDouble()).plus(x[i % 4]))
                    .over(x[7].abs().plus(1)))),
    OPERATORS((x, rows, random) -> {
        Real[] inputs = IntStream.range(0, rows)
                .mapToObj(i -> i % 50 == 7
                        ? Real.ONE
                        : x[i % 6].times(i).exp().inverse().log1p())
                .toArray(Real[]::new);
        Real[] outputs = Real.apply(new Calls.Squares(rows), inputs);
        return sum(rows, i -> outputs[i].times(x[8]));
    });

    static final int INPUTS = 30;

    private interface Formula {
        Real of(Real[] x, int rows, SplittableRandom random);
    }

    @SuppressWarnings("ImmutableEnumChecker") // lambdas without state
    private final Formula formula;

    Formulas(Formula formula) {
        this.formula = formula;
    }

    Real of(Real[] x, int rows) {
        return formula.of(x, rows, new SplittableRandom(1));
    }

    private static Real sum(int rows, IntFunction<Real> term) {
        return Real.sum(IntStream.range(0, rows).mapToObj(term).toArray(Real[]::new));
    }

    private static Real normal(Real y, Real mean, Real scale) {
        return y.minus(mean).over(scale).square().times(-0.5).minus(scale.log());
    }

    private static final class Calls {
        static final Op COSINE = Op.of("cosine", (a, b, c) -> Math.cos(a), Op.FLAT);
        static final Op SINE = Op.of("sine", (a, b, c) -> Math.sin(a), (x, y) -> Real.apply(COSINE, x[0]));

        record Squares(int outputs) implements Operator, Operator.Workspace {
            @Override
            public Workspace newWorkspace() {
                return this;
            }

            @Override
            public void forward(double[] in, double[] out) {
                for (int i = 0; i < outputs; i++) {
                    out[i] = in[i] * in[i];
                }
            }

            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                for (int i = 0; i < outputs; i++) {
                    inAdjoint[i] += 2 * in[i] * outAdjoint[i];
                }
            }
        }
    }
}
