package io.zhat.stan.library.multivariate;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.special.NormalIntegral;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.Locale;

/** The category between the two cut points that enclose a location plus logistic or normal noise. */
enum OrderedCategories {
    LOGISTIC {
        @Override
        Real logCdf(Real x) {
            return x.logInvLogit();
        }

        /** The last term is the same for all outcomes of a category. */
        @Override
        Real logBetween(Real location, Real below, Real above) {
            return logCdf(location.minus(below))
                    .plus(logCdf(above.minus(location)))
                    .plus(Logs.log1mExp(below.minus(above)));
        }
    },
    PROBIT {
        @Override
        Real logCdf(Real x) {
            return NormalIntegral.logPhi(x);
        }

        /** By symmetry the interval moves to the left of 0, where the difference keeps its digits. */
        @Override
        Real logBetween(Real location, Real below, Real above) {
            Real from = below.minus(location);
            Real to = above.minus(location);
            Real mirror = from.plus(to).greaterThan(0);
            Real larger = logCdf(Real.select(mirror, from.negate(), to));
            return larger.plus(
                    Logs.log1mExp(logCdf(Real.select(mirror, to.negate(), from)).minus(larger)));
        }
    };

    abstract Real logCdf(Real x);

    abstract Real logBetween(Real location, Real below, Real above);

    static void defineIn(FunctionTable table) {
        for (OrderedCategories link : values()) {
            String name = "ordered_" + link.name().toLowerCase(Locale.ROOT);
            table.define(
                    "real " + name + "_lpmf(ints, reals, vectors)",
                    call -> Value.of(link.logDensity(call.value(0), call.value(1), call.value(2))));
            table.define("int " + name + "_rng(real, vector)", call -> {
                VectorDraws draws = VectorDraws.of(call);
                Value cuts = call.value(1);
                check(call.value(0), cuts);
                Value masses = Value.vector(
                        cuts.size() + 1,
                        k -> link.logMass(k, call.real(0), cuts).exp());
                return Value.of(draws.category(masses) + 1);
            });
        }
    }

    /** The cut points are one vector, or one for each outcome. */
    Real logDensity(Value outcomes, Value locations, Value cuts) {
        check(locations, cuts);
        Value rows = MatrixValues.asRows(cuts);
        int count = outcomes.rank() > 0 ? outcomes.size() : locations.rank() > 0 ? locations.size() : rows.rows();
        if (locations.rank() > 0) {
            MatrixChecks.sameSize("the number of outcomes", count, "that of locations", locations.size());
        }
        if (cuts.rank() == 2) {
            MatrixChecks.sameSize("the number of outcomes", count, "that of vectors of cut points", cuts.rows());
        }
        return Reductions.sum(
                count,
                i -> logMass(
                        Categories.category(outcomes, i, rows.columns() + 1),
                        locations.get(i),
                        rows.item(i % rows.rows())));
    }

    private Real logMass(int category, Real location, Value cuts) {
        if (category == 0) {
            return cuts.size() == 0 ? Real.ZERO : logCdf(cuts.get(0).minus(location));
        }
        Real below = cuts.get(category - 1);
        return category == cuts.size()
                ? logCdf(location.minus(below))
                : logBetween(location, below, cuts.get(category));
    }

    private static void check(Value locations, Value cuts) {
        MatrixChecks.each("the location", locations, Checks::finite);
        MatrixChecks.each("the cut point", cuts, Checks::finite);
        Value rows = MatrixValues.asRows(cuts);
        for (int i = 0; i < rows.rows(); i++) {
            MatrixChecks.increasing("the cut point", rows.item(i));
        }
    }
}
