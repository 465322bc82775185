package io.zhat.stan.codegen;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.optimise.IntList;
import io.zhat.stan.runtime.CompiledStage;
import io.zhat.stan.runtime.DenseProduct;
import io.zhat.stan.runtime.SparseProduct;
import io.zhat.stan.schedule.Batch;
import io.zhat.stan.schedule.ClusterTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;

/** Runs a batch of long linear nodes as a matrix product: dense in the columns that all rows share, sparse in the rest. */
final class LinearStages {
    private LinearStages() {}

    static List<CompiledStage> of(Batch batch, Nodes nodes, ClusterTable rows, MemoryPlan layout) {
        int[] roots = Arrays.stream(batch.rows()).map(rows::root).toArray();
        int output = layout.slot(roots[0]);
        int arity = nodes.arity(roots[0]);
        boolean aligned = batch.wide() && Arrays.stream(roots).allMatch(root -> nodes.arity(root) == arity);
        BitSet shared = new BitSet();
        for (int i = 2; aligned && i < arity; i += 2) {
            int position = i;
            shared.set(
                    i,
                    Arrays.stream(roots)
                            .allMatch(root -> nodes.operand(root, position) == nodes.operand(roots[0], position)));
        }
        int[] starts = new int[roots.length + 1];
        IntList slots = new IntList();
        DoubleStream.Builder coefficients = DoubleStream.builder();
        for (int row = 0; row < roots.length; row++) {
            for (int i = 2; i < nodes.arity(roots[row]); i += 2) {
                if (!shared.get(i)) {
                    coefficients.add(nodes.constant(nodes.operand(roots[row], i - 1)));
                    slots.add(layout.slot(nodes.operand(roots[row], i)));
                }
            }
            starts[row + 1] = slots.size();
        }
        double[] offsets = Arrays.stream(roots)
                .mapToDouble(root -> nodes.constant(nodes.operand(root, 0)))
                .toArray();
        CompiledStage sparse = new SparseProduct(
                offsets, starts, slots.toArray(), coefficients.build().toArray(), output);
        if (shared.isEmpty()) {
            return List.of(sparse);
        }
        int[] positions = shared.stream().toArray();
        return List.of(
                sparse,
                new DenseProduct(
                        roots.length,
                        Arrays.stream(positions)
                                .map(i -> layout.slot(nodes.operand(roots[0], i)))
                                .toArray(),
                        (row, column) -> nodes.constant(nodes.operand(roots[row], positions[column] - 1)),
                        output));
    }
}
