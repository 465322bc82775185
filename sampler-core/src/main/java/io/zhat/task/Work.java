package io.zhat.task;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;

/** A count of evaluations: with a gradient, without one, and those of either kind that gave NaN. */
public record Work(long gradients, long densities, long invalid) implements Serializable {
    public static final Work NONE = new Work(0, 0, 0);

    public Work plus(Work other) {
        return new Work(gradients + other.gradients, densities + other.densities, invalid + other.invalid);
    }

    public long evaluations() {
        return gradients + densities;
    }

    public void write(StateWriter out) {
        out.writeLong(gradients);
        out.writeLong(densities);
        out.writeLong(invalid);
    }

    public static Work read(StateReader in) {
        return new Work(in.readLong(), in.readLong(), in.readLong());
    }
}
