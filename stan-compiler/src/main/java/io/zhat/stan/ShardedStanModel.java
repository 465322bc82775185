package io.zhat.stan;

import io.zhat.model.BadInputException;
import io.zhat.stan.rows.Block;
import io.zhat.stan.rows.RowModel;
import io.zhat.stan.rows.Shards;
import io.zhat.stan.shard.RowProgram;
import io.zhat.stan.strip.RowTerm;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A Stan program as a sum over the rows of its data. No row is part of it, and compiling it takes no longer for more. */
public final class ShardedStanModel implements RowModel {
    private static final long serialVersionUID = 1L;

    /** The first row that breaks a constraint. */
    private record Invalid(Block.Origin origin, int row, List<Double> cells) implements Serializable {}

    private final RowProgram program;
    private final Lazy<RowTerm> term;
    private final Lazy<StanModel> rest;

    private ShardedStanModel(RowProgram program) {
        this.program = program;
        term = new Lazy<>(program::term);
        rest = new Lazy<>(() -> StanModel.restOf(program));
    }

    /**
     * Finds the totals that the transformed data need, a pass for each, and checks every row in one more.
     *
     * @throws BadInputException for a row that the program rejects, or if it is no sum over rows after all
     */
    public static ShardedStanModel of(RowLayout layout, Shards shards) {
        RowProgram program = layout.program();
        while (true) {
            Lazy<Optional<RowProgram.NextTotal>> next = new Lazy<>(program::nextTotal);
            if (next.get().isEmpty()) {
                break;
            }
            Shards.Shared<Lazy<Optional<RowProgram.NextTotal>>> shared = shards.share(next);
            program = program.withTotal(shards.reduce(
                    "a total of the data",
                    block -> shared.get().get().orElseThrow().over(block),
                    next.get().orElseThrow().total()::merge));
        }
        ShardedStanModel model = new ShardedStanModel(program);
        model.checkRows(shards);
        return model;
    }

    /** Returns the names of the variables that draws leave out, since they depend on the rows. */
    public List<String> unreported() {
        return Compilation.once(program::unreported).get();
    }

    @Override
    public StanModel rest() {
        return rest.get();
    }

    @Override
    public int features() {
        return term.get().features();
    }

    @Override
    public FeatureMap newFeatureMap() {
        return term.get().newFeatureMap();
    }

    @Override
    public RowSum newRowSum() {
        return term.get().newRowSum();
    }

    @Override
    public double rowCost() {
        return term.get().cost();
    }

    @Override
    public Optional<String> explain(double[] point, double[] cells) {
        return Compilation.once(() -> program.explain(point, cells)).get();
    }

    private void checkRows(Shards shards) {
        double[] origin = new double[rest().dimension()];
        Objects.requireNonNull(term.get()); // here, so that its faults do not come from a task
        Shards.Shared<ShardedStanModel> shared = shards.share(this);
        Invalid[] invalid = shards.reduce(
                "checking the rows",
                block -> shared.get().firstInvalid(block),
                (lower, upper) -> lower.length > 0 ? lower : upper);
        for (Invalid row : invalid) {
            double[] cells = row.cells().stream().mapToDouble(cell -> cell).toArray();
            throw new BadInputException(shards.locate(row.origin(), row.row()) + " is not valid:\n"
                    + explain(origin, cells).orElse("its values are " + row.cells()));
        }
    }

    private Invalid[] firstInvalid(Block block) {
        int row = term.get().firstInvalid(block);
        return row < 0
                ? new Invalid[0]
                : new Invalid[] {
                    new Invalid(
                            block.origin(),
                            row,
                            Arrays.stream(block.row(row)).boxed().toList())
                };
    }

    /** A phase of the compiler that travels without its result. */
    private static final class Lazy<T> implements Serializable {
        private static final long serialVersionUID = 1L;

        private final Shards.Shared<T> phase;
        private transient @Nullable T result;

        Lazy(Shards.Shared<T> phase) {
            this.phase = phase;
        }

        synchronized T get() {
            if (result == null) {
                result = Compilation.once(phase::get).get();
            }
            return result;
        }
    }
}
