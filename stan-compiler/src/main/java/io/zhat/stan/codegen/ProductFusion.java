package io.zhat.stan.codegen;

import io.zhat.stan.graph.ConstantProduct;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.schedule.Batch;
import io.zhat.stan.schedule.ClusterTable;
import io.zhat.stan.schedule.LoopSchedule;
import io.zhat.stan.schedule.Shape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Moves the product of a large matrix of data and a vector into the loops of terms that read it. Such a matrix does not
 * fit in the cache, and as an operator it would be read from memory twice for each gradient. A loop of terms runs forward
 * and backward on one strip at a time, and so reads it once.
 */
final class ProductFusion {
    /** A strip of so many columns takes 256 kB, and so is still in the second cache when the backward pass needs it. */
    private static final int MOST_COLUMNS = 128;

    private final Nodes nodes;
    private final ClusterTable rows;
    private final BitSet fused = new BitSet();

    ProductFusion(Circuit circuit, LoopSchedule schedule) {
        nodes = circuit.nodes();
        rows = schedule.rows();
        schedule.batches().stream()
                .filter(batch -> batch.shape().form() == Shape.Form.OPERATOR)
                .flatMapToInt(batch -> Arrays.stream(batch.rows()))
                .map(rows::root)
                .filter(this::isCandidate)
                .forEach(fused::set);
        if (!fused.isEmpty()) {
            Arrays.stream(circuit.results()).forEach(this::keepApart);
            Map<Integer, Integer> reads = new HashMap<>();
            schedule.batches().forEach(batch -> countReads(batch, reads));
            // Each read gets its own copy of a row.
            reads.forEach((product, count) -> fused.set(
                    product,
                    fused.get(product) && count <= nodes.op(product).operator().outputs()));
        }
    }

    /** Returns the batch without the applications that have moved into loops. */
    Batch withoutFused(Batch batch) {
        return batch.shape().form() == Shape.Form.OPERATOR
                ? new Batch(
                        batch.shape(),
                        Arrays.stream(batch.rows())
                                .filter(row -> !fused.get(rows.root(row)))
                                .toArray(),
                        batch.wide())
                : batch;
    }

    boolean isFused(int reference) {
        return productOf(reference) >= 0;
    }

    /** Returns some results of one fused product as a sum of columns, each times a slot. */
    OperandLocation.Combination combination(int[] results, IntUnaryOperator slotOfNode) {
        int product = productOf(results[0]);
        ConstantProduct matrix = (ConstantProduct) nodes.op(product).operator();
        double[][] columns = new double[nodes.arity(product)][results.length];
        for (int row = 0; row < results.length; row++) {
            for (int k = 0; k < columns.length; k++) {
                columns[k][row] = matrix.entry(results[row] - product - 1, k);
            }
        }
        return new OperandLocation.Combination(IntStream.range(0, columns.length)
                .boxed()
                .flatMap(k -> List.of(
                        OperandLocation.ofConstants(columns[k]),
                        new OperandLocation.Fixed(false, slotOfNode.applyAsInt(nodes.operand(product, k))))
                        .stream())
                .toList());
    }

    private boolean isCandidate(int application) {
        return nodes.op(application).operator() instanceof ConstantProduct
                && nodes.arity(application) <= MOST_COLUMNS
                && IntStream.range(0, nodes.arity(application))
                        .map(k -> nodes.operand(application, k))
                        .allMatch(operand -> !Nodes.isConstant(operand));
    }

    /** A product stays an operator unless all that reads it is whole arguments of wide loops of terms. */
    private void countReads(Batch batch, Map<Integer, Integer> reads) {
        int[] members = batch.rows();
        if (!(batch.wide() && batch.shape().term() && batch.shape().form() == Shape.Form.FORMULA)) {
            for (int row : members) {
                IntStream.range(0, rows.argumentCount(row)).forEach(i -> keepApart(rows.argument(row, i)));
            }
            return;
        }
        for (int i = 0; i < rows.argumentCount(members[0]); i++) {
            int position = i;
            int[] arguments = Arrays.stream(members)
                    .map(row -> rows.argument(row, position))
                    .toArray();
            int product = productOf(arguments[0]);
            if (product >= 0 && Arrays.stream(arguments).allMatch(argument -> productOf(argument) == product)) {
                reads.merge(product, members.length, Integer::sum);
            } else {
                Arrays.stream(arguments).forEach(this::keepApart);
            }
        }
    }

    private void keepApart(int reference) {
        if (isFused(reference)) {
            fused.clear(productOf(reference));
        }
    }

    /** Returns the fused product of which this is a result, or else -1. */
    private int productOf(int reference) {
        return nodes.is(reference, Ops.RESULT) && fused.get(nodes.operand(reference, 0))
                ? nodes.operand(reference, 0)
                : -1;
    }
}
