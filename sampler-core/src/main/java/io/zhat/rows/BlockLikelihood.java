package io.zhat.rows;

import io.zhat.model.Density;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The terms of one block, which travels with it. */
public record BlockLikelihood(RowModel model, RowBlock block) implements Likelihood {
    @Override
    public Density newDensity() {
        RowModel.RowSum sum = model.newRowSum();
        return Likelihood.of((features, withGradient) -> sum.over(block, new double[][] {features}, withGradient)[0]);
    }

    @Override
    public double cost() {
        return block.size() * model.rowCost();
    }

    @Override
    public Optional<String> explain(double[] point, double[] features) {
        return firstFault(model.newRowSum(), block, features).flatMap(row -> model.explain(point, block.row(row)));
    }

    /** Returns the first row whose term is not finite. */
    static Optional<Integer> firstFault(RowModel.RowSum sum, RowBlock block, double[] features) {
        Predicate<RowBlock> fails = rows -> !Double.isFinite(sum.over(rows, new double[][] {features}, false)[0][0]);
        return IntStream.range(0, fails.test(block) ? block.size() : 0)
                .filter(row -> fails.test(RowBlock.ofRows(List.of(block.row(row)))))
                .boxed()
                .findFirst();
    }
}
