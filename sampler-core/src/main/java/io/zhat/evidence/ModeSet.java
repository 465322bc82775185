package io.zhat.evidence;

import io.zhat.importance.Whitening;
import io.zhat.simd.Simd;
import java.util.ArrayList;
import java.util.List;

/** Distinct modes in the order in which they were found, for one thread. */
final class ModeSet {
    private final List<Mode> modes = new ArrayList<>();
    private final List<Whitening> maps = new ArrayList<>();

    ModeSet(List<Mode> known) {
        known.forEach(this::append);
    }

    List<Mode> modes() {
        return List.copyOf(modes);
    }

    /** Credits {@code hits} to the mode at whose top {@code point} lies; false if there is none. */
    boolean credit(double[] point, int hits) {
        double[] noise = new double[point.length];
        for (int k = 0; k < modes.size(); k++) {
            maps.get(k).whiten(point, noise);
            if (Simd.dot(noise, noise) < 1 + 0.1 * point.length) {
                modes.set(k, modes.get(k).withHits(modes.get(k).hits() + hits));
                return true;
            }
        }
        return false;
    }

    /** Returns whether the mode was new. */
    boolean add(Mode mode) {
        if (credit(mode.point(), mode.hits())) {
            return false;
        }
        append(mode);
        return true;
    }

    private void append(Mode mode) {
        modes.add(mode);
        maps.add(new Whitening(mode.shape()));
    }
}
