package io.zhat.pilot;

import java.io.Serializable;

/** A moment by the wall clock, which other machines can read too; infinite for none. */
public record Deadline(double epochSeconds) implements Serializable {
    public static Deadline after(double seconds) {
        return new Deadline(System.currentTimeMillis() / 1e3 + seconds);
    }

    public double secondsLeft() {
        return epochSeconds - System.currentTimeMillis() / 1e3;
    }

    public boolean hasPassed() {
        return secondsLeft() <= 0;
    }
}
