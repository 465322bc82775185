package io.zhat.smc;

import io.zhat.importance.Reference;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One temperature, and how particles move there.
 *
 * @param beta the inverse temperature, above 0 and at most 1
 * @param step the typical step, in units of the noise of the component that whitens the move
 * @param leapfrogs the steps in a Hamiltonian move
 * @param moves the moves that each particle makes
 * @param geometry what whitens the moves; null for the components of the reference
 */
public record Stage(
        double beta,
        double step,
        int leapfrogs,
        int moves,
        @Nullable Reference geometry) implements Serializable {
    public Stage at(double otherBeta) {
        return new Stage(otherBeta, step, leapfrogs, moves, geometry);
    }

    /** Returns the evaluations that a particle takes at most. */
    public int evaluations() {
        return leapfrogs * moves + (geometry == null ? 1 : 0);
    }

    public void write(StateWriter out) {
        out.writeDouble(beta);
        out.writeDouble(step);
        out.writeInt(leapfrogs);
        out.writeInt(moves);
        out.writeBoolean(geometry != null);
        if (geometry != null) {
            geometry.write(out);
        }
    }

    public static Stage read(StateReader in) {
        return new Stage(
                in.readDouble(),
                in.readDouble(),
                in.readInt(),
                in.readInt(),
                in.readBoolean() ? Reference.read(in) : null);
    }
}
