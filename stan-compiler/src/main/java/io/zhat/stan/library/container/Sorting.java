package io.zhat.stan.library.container;

import static io.zhat.stan.library.container.Declarations.each;
import static io.zhat.stan.library.container.Declarations.sequences;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Sorting, ranks and quantiles. */
final class Sorting {
    /** Up to this size, values that are not yet known go through a sorting network. */
    private static final int NETWORK_SIZE = 32;

    private Sorting() {}

    static void defineIn(FunctionTable table) {
        table.define(sortable("$ sort_asc($)"), call -> ascending(call.value(0)));
        table.define(
                sortable("$ sort_desc($)"),
                call -> ascending(call.value(0).map(Real::negate)).map(Real::negate));
        table.define(sortable("array[] int sort_indices_asc($)"), call -> order(call.value(0)));
        table.define(
                sortable("array[] int sort_indices_desc($)"),
                call -> order(call.value(0).map(Real::negate)));
        table.define(sortable("int rank($, int)"), call -> {
            Value values = call.value(0);
            int index = call.integer(1);
            Checks.require(
                    index >= 1 && index <= values.size(),
                    () -> "the index is " + index + ", but must be between 1 and " + values.size());
            return Value.of(Reductions.sum(values.map(x -> x.lessThan(values.get(index - 1)))));
        });
        table.define(sequences("real quantile($, real); array[] real quantile($, array[] real)"), call -> {
            MatrixChecks.notEmpty("the sample", call.value(0));
            Value sorted = ascending(call.value(0));
            return call.value(1).map(probability -> quantile(sorted, probability));
        });
    }

    private static String sortable(String pattern) {
        return each(pattern, "array[] int") + "; " + sequences(pattern);
    }

    private static Value ascending(Value values) {
        MatrixChecks.each("the argument", values, Checks::notNaN);
        Real[] sorted = values.toReals();
        if (sorted.length > NETWORK_SIZE || Arrays.stream(sorted).allMatch(Real::isKnown)) {
            Arrays.sort(sorted, Comparator.comparingDouble(Real::value));
            return Value.of(sorted);
        }
        for (int i = 1; i < sorted.length; i++) {
            for (int j = i; j > 0; j--) {
                Real left = sorted[j - 1];
                Real swap = sorted[j].lessThan(left);
                sorted[j - 1] = Real.select(swap, sorted[j], left);
                sorted[j] = Real.select(swap, left, sorted[j]);
            }
        }
        return Value.of(sorted);
    }

    private static Value order(Value values) {
        double[] keys = values.toDoubles();
        double[] indexes = IntStream.range(0, keys.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> keys[i]))
                .mapToDouble(i -> i + 1)
                .toArray();
        return Value.constants(indexes, indexes.length);
    }

    /** Type 7 of Hyndman and Fan (1996), as in R. */
    private static Real quantile(Value sorted, Real probability) {
        Checks.probability("the probability", probability);
        Real position = probability.times(sorted.size() - 1);
        int below = (int) position.value();
        Real share = position.minus(below);
        return share.is(0) || below == sorted.size() - 1
                ? sorted.get(below)
                : sorted.get(below)
                        .times(share.oneMinus())
                        .plus(sorted.get(below + 1).times(share));
    }
}
