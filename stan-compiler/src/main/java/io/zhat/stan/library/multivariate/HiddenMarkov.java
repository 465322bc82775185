package io.zhat.stan.library.multivariate;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.List;

/** Hidden Markov models, by the scaled forward algorithm and sweeps back over its filtered probabilities. */
final class HiddenMarkov {
    private final Value transitions;

    /** For each time, the probabilities of the states given the observations up to that time. */
    private final List<Value> filtered = new ArrayList<>();

    private Real logLikelihood = Real.ZERO;

    private HiddenMarkov(Call call) {
        Value logDensities = call.value(0).transposed();
        transitions = call.value(1);
        Value predicted = call.value(2);
        int states = MatrixChecks.square("Gamma", transitions);
        MatrixChecks.sameSize("the rows of log_omega", logDensities.columns(), "those of Gamma", states);
        MatrixChecks.sameSize("the size of rho", predicted.size(), "that of Gamma", states);
        MatrixChecks.simplex("rho", predicted);
        for (int i = 0; i < states; i++) {
            MatrixChecks.simplex("Gamma[" + (i + 1) + "]", transitions.item(i));
        }
        for (int t = 0; t < logDensities.rows(); t++) {
            Real shift = Reductions.shift(logDensities.item(t));
            Value joint = MatrixValues.combine(
                    predicted,
                    logDensities.item(t),
                    (p, log) -> p.times(log.minus(shift).exp()));
            Real total = Reductions.sum(joint);
            logLikelihood = logLikelihood.plus(total.log().plus(shift));
            filtered.add(MatrixValues.scaled(joint, total.inverse()));
            predicted = predict(t);
        }
    }

    static void defineIn(FunctionTable table) {
        table.define(
                "real hmm_marginal(matrix, matrix, vector)", call -> Value.of(new HiddenMarkov(call).logLikelihood));
        table.define("matrix hmm_hidden_state_prob(matrix, matrix, vector)", call -> new HiddenMarkov(call).smooth());
        table.define("array[] int hmm_latent_rng(matrix, matrix, vector)", call -> {
            VectorDraws draws = VectorDraws.of(call);
            return new HiddenMarkov(call).drawPath(draws);
        });
    }

    private Value predict(int time) {
        int states = transitions.rows();
        return Value.vector(states, j -> Products.dot(states, filtered.get(time)::get, i -> transitions.get(i, j)));
    }

    private Value smooth() {
        List<Value> smoothed = new ArrayList<>(filtered);
        for (int t = filtered.size() - 2; t >= 0; t--) {
            Value ratios = MatrixValues.combine(
                    smoothed.get(t + 1),
                    predict(t),
                    (later, prior) -> later.over(prior.max(Real.of(Double.MIN_NORMAL))));
            smoothed.set(t, MatrixValues.combine(filtered.get(t), Products.times(transitions, ratios), Real::times));
        }
        return Value.stack(smoothed, new int[] {transitions.rows()}).transposed();
    }

    private Value drawPath(VectorDraws draws) {
        double[] path = new double[filtered.size()];
        Value toNext = Value.of(1);
        for (int t = path.length - 1; t >= 0; t--) {
            int state = draws.category(MatrixValues.combine(filtered.get(t), toNext, Real::times));
            path[t] = state + 1;
            toNext = MatrixValues.column(transitions, state);
        }
        return Value.constants(path, path.length);
    }
}
