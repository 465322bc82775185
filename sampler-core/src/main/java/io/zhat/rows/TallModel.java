package io.zhat.rows;

import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.task.ThreadRunner;

/** A model whose rows are in blocks. Each evaluation of its density is a pass, which only this process can start. */
public final class TallModel extends SummedModel {
    private static final long serialVersionUID = 1L;

    private final transient Passes passes;

    public TallModel(RowModel model, Shards shards) {
        this(new Passes(model, shards));
    }

    private TallModel(Passes passes) {
        super(passes.model(), new Lockstep(passes, new ThreadRunner(1)).likelihood());
        this.passes = passes;
    }

    public Passes passes() {
        return passes;
    }

    /** A copy in a task can turn points into draws, as predictions need, but has no rows. */
    private Object writeReplace() {
        return new SummedModel(model(), new Absent());
    }

    private record Absent() implements Likelihood {
        @Override
        public Density newDensity() {
            return Likelihood.of((features, withGradient) -> {
                throw new BadInputException(
                        "the density of a model with sharded rows cannot be evaluated within a task");
            });
        }

        @Override
        public double cost() {
            return 0;
        }
    }
}
