package io.zhat.evidence;

import java.io.Serializable;

/** A moment by the wall clock, which other machines can read too; infinite for none. */
record Deadline(double epochSeconds) implements Serializable {
    static Deadline after(double seconds) {
        return new Deadline(System.currentTimeMillis() / 1e3 + seconds);
    }

    double secondsLeft() {
        return epochSeconds - System.currentTimeMillis() / 1e3;
    }

    boolean hasPassed() {
        return secondsLeft() <= 0;
    }
}
