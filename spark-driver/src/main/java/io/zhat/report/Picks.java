package io.zhat.report;

import io.zhat.draws.Draws;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;

/**
 * The draws that the page holds, the same for every variable so that any two can be plotted against each other. First
 * come the traces, chain by chain; then draws of the other chains; last, divergent draws.
 */
final class Picks implements Serializable {
    /** More colours than this cannot be told apart. */
    static final int MOST_TRACES = 8;

    private static final long serialVersionUID = 1L;
    private static final int MOST_DIVERGENT = 200;

    private final ArrayList<Place> places = new ArrayList<>();
    private final int traces;
    private final int stride;
    private final int traceLength;
    private final int divergent;
    private final long allDivergent;

    private record Place(int chain, int draw) implements Serializable {}

    /** What the page needs to know of the picks. */
    record Description(int traces, int stride, int traceLength, int divergent, long allDivergent, int count) {}

    /** Picks about {@code room} draws. Those that are weighted, or in unequal batches, are resampled and have no traces. */
    Picks(Draws draws, int room) {
        int[] lengths = draws.lengths();
        traces = draws.areRectangular() ? Math.min(lengths.length, MOST_TRACES) : 0;
        int traceRoom = traces < lengths.length ? room / 2 : room;
        stride = (int) Math.max(1, ((long) traces * lengths[0] + traceRoom - 1) / traceRoom);
        traceLength = (lengths[0] + stride - 1) / stride;
        for (int i = 0; i < traces * traceLength; i++) {
            places.add(new Place(i / traceLength, i % traceLength * stride));
        }
        if (traces == 0) {
            addResampled(draws.resampled((int) Math.min(room, draws.count())));
        } else {
            long others = (long) (lengths.length - traces) * lengths[0];
            long count = Math.min(others, room - traceRoom);
            for (long i = 0; i < count; i++) {
                long at = i * others / count;
                places.add(new Place(traces + (int) (at / lengths[0]), (int) (at % lengths[0])));
            }
        }
        int before = places.size();
        allDivergent =
                draws.samplerColumn("divergent__").map(this::addDivergent).orElse(0L);
        divergent = places.size() - before;
    }

    private void addResampled(int[][] copies) {
        for (int chain = 0; chain < copies.length; chain++) {
            for (int draw = 0; draw < copies[chain].length; draw++) {
                places.addAll(Collections.nCopies(copies[chain][draw], new Place(chain, draw)));
            }
        }
    }

    /** Returns how many there are in all. */
    private long addDivergent(double[][] flags) {
        long all = Arrays.stream(flags)
                .flatMapToDouble(Arrays::stream)
                .filter(flag -> flag > 0)
                .count();
        long every = (all + MOST_DIVERGENT - 1) / MOST_DIVERGENT;
        long seen = 0;
        for (int chain = 0; chain < flags.length; chain++) {
            for (int draw = 0; draw < flags[chain].length; draw++) {
                if (flags[chain][draw] > 0 && seen++ % every == 0) {
                    places.add(new Place(chain, draw));
                }
            }
        }
        return all;
    }

    double[] from(double[][] chains) {
        return places.stream()
                .mapToDouble(place -> chains[place.chain][place.draw])
                .toArray();
    }

    Description describe() {
        return new Description(traces, stride, traceLength, divergent, allDivergent, places.size());
    }

    String divergentDraws() {
        return Floats.encode(
                places.stream()
                        .skip((long) places.size() - divergent)
                        .mapToDouble(Place::draw)
                        .toArray(),
                -1);
    }
}
