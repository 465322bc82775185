package io.zhat.model;

import io.zhat.Internal;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;

/**
 * Something that the user should know about a result.
 *
 * @param code a stable word for scripts, such as {@code rhat}
 * @param message what happened, and what to do about it
 * @param unreliable whether the result's numbers should not be used because of it
 */
public record Warning(String code, String message, boolean unreliable) implements Serializable {

    /** Is for checkpoints alone. */
    @Internal
    public void write(StateWriter out) {
        out.writeText(code);
        out.writeText(message);
        out.writeBoolean(unreliable);
    }

    /** Reads what {@link #write} wrote. */
    @Internal
    public static Warning read(StateReader in) {
        return new Warning(in.readText(), in.readText(), in.readBoolean());
    }
}
