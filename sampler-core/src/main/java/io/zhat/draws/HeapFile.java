package io.zhat.draws;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A file of draws in memory: all its columns, or a strip of them.
 *
 * @param groups of rows, each row after row
 * @param keys how many values begin a row that are no column
 * @param sampler how many of the sampler's columns come next
 * @param first the column with which the row goes on
 * @param width the number of values in a row
 */
public record HeapFile(List<double[]> groups, int keys, int sampler, int first, int width)
        implements DrawSource.Reader, Serializable {
    @Override
    public int rows(int group) {
        return groups.get(group).length / width;
    }

    @Override
    public double[] read(int group, int from, int to) {
        double[] values = new double[rows(group) * (to - from)];
        copy(group, from, to, values, 0, to - from);
        return values;
    }

    /** Returns the sampler's columns, and those of the variables from {@code from} up to {@code to}. */
    public HeapFile strip(int from, int to) {
        int start = Math.max(from, sampler);
        int stripWidth = 1 + sampler + Math.max(0, to - start);
        List<double[]> strips = new ArrayList<>();
        for (int group = 0; group < groups.size(); group++) {
            double[] strip = new double[rows(group) * stripWidth];
            copy(group, 0, sampler, strip, 1, stripWidth);
            copy(group, start, Math.max(start, to), strip, 1 + sampler, stripWidth);
            strips.add(strip);
        }
        // One key is left, so that a strip of no columns still tells its rows.
        return new HeapFile(strips, 1, sampler, start, stripWidth);
    }

    private void copy(int group, int from, int to, double[] target, int offset, int targetWidth) {
        int start = keys + (from < sampler ? from : sampler + from - first);
        for (int row = rows(group) - 1; row >= 0; row--) {
            System.arraycopy(groups.get(group), row * width + start, target, row * targetWidth + offset, to - from);
        }
    }
}
