package io.zhat.stan.eval;

import io.zhat.stan.graph.Rejection;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some elements of a container, as indexes pick them, in the shape that they then have. */
final class Indexing {
    /** The offsets along one axis: those in {@code table}, or else multiples of {@code stride}. */
    private record Axis(int extent, int stride, @Nullable IntUnaryOperator table) {
        int offset(int position) {
            return table == null ? position * stride : table.applyAsInt(position);
        }
    }

    private final List<Axis> axes = new ArrayList<>();
    private final Supplier<String> name;
    private int start;
    private int next;

    Indexing(Value container, Supplier<String> name) {
        this.name = name;
        int stride = 1;
        for (int axis = container.rank() - 1; axis >= 0; axis--) {
            axes.add(0, new Axis(container.extent(axis), stride, null));
            stride *= container.extent(axis);
        }
    }

    /** Makes the next index apply to the first axis that is left. */
    void openBracket() {
        next = 0;
    }

    /** Returns where the axis of the next index would stand in the {@link #shape}. */
    int nextAxis() {
        return next;
    }

    int nextExtent() {
        return axes.get(next).extent();
    }

    void pick(int position) {
        Axis axis = axes.remove(next);
        start += axis.offset(checked(position, axis));
    }

    void pick(int[] positions) {
        Axis axis = axes.get(next);
        int[] table = Arrays.stream(positions)
                .map(position -> axis.offset(checked(position, axis)))
                .toArray();
        axes.set(next++, new Axis(table.length, 0, position -> table[position]));
    }

    void slice(int from, int to) {
        Axis axis = axes.get(next);
        if (to < from) {
            axes.set(next++, new Axis(0, 0, null));
        } else if (axis.table() != null) {
            pick(IntStream.rangeClosed(checked(from, axis) + 1, checked(to, axis) + 1)
                    .toArray());
        } else {
            start += axis.offset(checked(from, axis));
            axes.set(next++, new Axis(checked(to, axis) - from + 2, axis.stride(), null));
        }
    }

    int[] shape() {
        int[] shape = new int[axes.size()];
        Arrays.setAll(shape, axis -> axes.get(axis).extent());
        return shape;
    }

    /** Returns where an element of the selection stands in the container. */
    int offset(int element) {
        int offset = start;
        int rest = element;
        for (int i = axes.size() - 1; i >= 0; i--) {
            Axis axis = axes.get(i);
            offset += axis.offset(rest % axis.extent());
            rest /= axis.extent();
        }
        return offset;
    }

    Value readFrom(Value container) {
        if (axes.isEmpty() && !container.hasParts()) {
            return Value.of(container.get(start));
        }
        return isContiguous()
                ? container.cut(container.rank(), start, shape())
                : container.gather(container.rank(), shape(), this::offset);
    }

    private boolean isContiguous() {
        int stride = 1;
        for (int i = axes.size() - 1; i >= 0; i--) {
            Axis axis = axes.get(i);
            if (axis.stride() != stride || axis.extent() == 0) {
                return false;
            }
            stride *= axis.extent();
        }
        return true;
    }

    private int checked(int position, Axis axis) {
        if (position < 1 || position > axis.extent()) {
            throw new Rejection("the index " + position + " is out of range for " + name.get()
                    + (axis.extent() == 0 ? ", which is empty" : ", which has indexes 1 to " + axis.extent()));
        }
        return position - 1;
    }
}
