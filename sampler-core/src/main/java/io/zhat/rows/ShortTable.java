package io.zhat.rows;

import io.zhat.model.Density;
import io.zhat.simd.Simd;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The terms of a short table, which travels with them. Several threads can share one evaluation: the rows are cut into
 * parts by their cost alone, and the parts' sums are added in order, so the threads change no bit.
 */
public record ShortTable(RowModel model, List<RowBlock> parts, int threads) implements Likelihood {
    /** A part takes at least about this many nanoseconds, which is several times what waking a thread does. */
    private static final double PART_NANOS = 5e4;

    /** Enough to even out the work of a dozen threads. */
    private static final int MOST_PARTS = 64;

    public static ShortTable of(RowModel model, List<double[]> rows, int threads) {
        int size = rows.size();
        int count = (int) Math.max(1, Math.min(Math.min(MOST_PARTS, size), size * model.rowCost() / PART_NANOS));
        List<RowBlock> parts = IntStream.range(0, count)
                .mapToObj(part -> RowBlock.ofRows(rows.subList(part * size / count, (part + 1) * size / count)))
                .toList();
        return new ShortTable(model, parts, Math.min(threads, count));
    }

    @Override
    public Density newDensity() {
        List<RowModel.RowSum> workers =
                Stream.generate(model::newRowSum).limit(threads).toList();
        double[][] sums = new double[parts.size()][];
        return Likelihood.of((features, withGradient) -> {
            AtomicInteger next = new AtomicInteger();
            (threads == 1 ? workers.stream() : workers.parallelStream()).forEach(worker -> {
                for (int part; (part = next.getAndIncrement()) < sums.length; ) {
                    sums[part] = worker.over(parts.get(part), new double[][] {features}, withGradient)[0];
                }
            });
            for (int part = 1; part < sums.length; part++) {
                Simd.axpy(1, sums[part], 0, sums[0], 0, sums[0].length);
            }
            return sums[0];
        });
    }

    @Override
    public double cost() {
        return parts.stream().mapToInt(RowBlock::size).sum() * model.rowCost();
    }

    @Override
    public Optional<String> explain(double[] point, double[] features) {
        RowModel.RowSum sum = model.newRowSum();
        return parts.stream()
                .flatMap(part -> firstFault(sum, part, features).map(part::row).stream())
                .findFirst()
                .flatMap(cells -> model.explain(point, cells));
    }

    /** Returns the first row of a block whose term is not finite. */
    static Optional<Integer> firstFault(RowModel.RowSum sum, RowBlock block, double[] features) {
        Predicate<RowBlock> fails = rows -> !Double.isFinite(sum.over(rows, new double[][] {features}, false)[0][0]);
        return IntStream.range(0, fails.test(block) ? block.size() : 0)
                .filter(row -> fails.test(RowBlock.ofRows(List.of(block.row(row)))))
                .boxed()
                .findFirst();
    }
}
