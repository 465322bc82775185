package io.zhat.stan.optimise;

import java.util.Arrays;

/** A list of ints without boxes, for lists as long as a graph. */
public final class IntList {
    private int[] items = new int[16];
    private int size;

    public int size() {
        return size;
    }

    public int get(int index) {
        return items[index];
    }

    public void add(int item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, Math.addExact(size, size / 2));
        }
        items[size++] = item;
    }

    public void clear() {
        size = 0;
    }

    public int[] toArray() {
        return Arrays.copyOf(items, size);
    }
}
