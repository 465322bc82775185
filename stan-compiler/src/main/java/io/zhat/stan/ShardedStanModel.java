package io.zhat.stan;

import io.zhat.model.BadInputException;
import io.zhat.rows.RowModel;
import io.zhat.rows.Shards;
import io.zhat.stan.data.Labels;
import io.zhat.stan.shard.Observations;
import io.zhat.stan.shard.RowProgram;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A Stan program as a sum over the rows of its data. No row is part of it, and compiling it takes no longer for more. */
public final class ShardedStanModel implements RowModel {
    private static final long serialVersionUID = 1L;

    private final RowProgram program;
    private final Lazy<RowProgram.Term> term;
    private final Lazy<StanModel> rest;
    private final transient Labels labels;
    private long[] observed = {};

    private ShardedStanModel(RowProgram program, Labels labels) {
        this.labels = labels;
        this.program = program;
        term = new Lazy<>(program::term);
        rest = new Lazy<>(() -> StanModel.restOf(program));
    }

    /**
     * Finds the totals that the transformed data need, a pass for each, and checks every row.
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
        ShardedStanModel model = new ShardedStanModel(program, layout.labels());
        model.readRows(shards);
        return model;
    }

    /** Returns the labels of the groups that its data gave as text. Only the process that made it knows them. */
    public Labels labels() {
        return labels;
    }

    @Override
    public Optional<String> observationsDigest() {
        return Observations.digest(observed);
    }

    @Override
    public List<String> unreported() {
        return Compilation.once(program::unreported).get();
    }

    @Override
    public StanModel rest() {
        return rest.get();
    }

    @Override
    public int features() {
        return term.get().density().features();
    }

    @Override
    public FeatureMap newFeatureMap() {
        return term.get().density().newFeatureMap();
    }

    @Override
    public RowSum newRowSum() {
        return term.get().density().newRowSum();
    }

    @Override
    public double rowCost() {
        return term.get().density().cost();
    }

    @Override
    public Optional<String> explain(double[] point, double[] cells) {
        return Compilation.once(() -> program.explain(point, cells)).get();
    }

    private void readRows(Shards shards) {
        double[] origin = new double[rest().dimension()];
        Objects.requireNonNull(term.get()); // here, so that its faults do not come from a task
        Shards.Shared<Lazy<RowProgram.Term>> shared = shards.share(term);
        Optional<Shards.Row> invalid = shards.firstRow(
                "the check of the rows", block -> shared.get().get().density().firstInvalid(block));
        if (invalid.isPresent()) {
            double[] cells = invalid.get().cells();
            throw new BadInputException(shards.locate(invalid.get().number()) + " is not valid:\n"
                    + explain(origin, cells).orElse("its values are " + Arrays.toString(cells)));
        }
        observed = shards.reduce(
                "the digest of the observations",
                block -> shared.get().get().observations().over(block),
                Observations::merge);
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
