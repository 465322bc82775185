package io.zhat.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Takes the draws of one task, and makes one {@link DrawsFile} of them. */
public abstract class DrawSink implements AutoCloseable {
    /** A group of rows takes about 2 MB, which is little to hold and enough for a read to be worth its seek. */
    private static final int VALUES_PER_GROUP = 1 << 18;

    /** A row starts with its chain and its number, which are no columns of the layout. */
    public static final int KEYS = 2;

    protected final int width;
    private final int samplerWidth;
    private final int rowsPerGroup;
    private final List<DrawsFile.Stretch> stretches = new ArrayList<>();
    private double[] group = new double[0];
    private int rows;
    private int stretchChain;
    private int stretchRows;

    protected DrawSink(DrawsLayout layout) {
        samplerWidth = layout.sampler().size();
        width = KEYS + layout.width();
        rowsPerGroup = Math.max(1, VALUES_PER_GROUP / width);
    }

    /** Stores so many rows from the start of {@code group}, which is then used again. */
    protected abstract void store(double[] group, int rows);

    /** Completes the file, once all its groups are stored. */
    protected abstract DrawsFile complete(List<DrawsFile.Stretch> stretches);

    /**
     * Adds a row. A chain's draws come in order. Chains and draws count from 0 here, and from 1 in the row.
     *
     * @param values starts with the elements of the layout's variables
     */
    public final void append(int chain, int draw, double[] sampler, double[] values) {
        if (chain != stretchChain) {
            endStretch();
            stretchChain = chain;
        }
        int start = rows * width;
        if (start == group.length) {
            group = Arrays.copyOf(group, Math.min(rowsPerGroup, Math.max(1024, 8 * rows)) * width);
        }
        group[start] = chain + 1;
        group[start + 1] = draw + 1;
        System.arraycopy(sampler, 0, group, start + KEYS, samplerWidth);
        System.arraycopy(values, 0, group, start + KEYS + samplerWidth, width - KEYS - samplerWidth);
        stretchRows++;
        if (++rows == rowsPerGroup) {
            store(group, rows);
            rows = 0;
        }
    }

    /** Returns the file, or none if it got no rows. */
    public final List<DrawsFile> finish() {
        endStretch();
        if (rows > 0) {
            store(group, rows);
        }
        return stretches.isEmpty() ? List.of() : List.of(complete(List.copyOf(stretches)));
    }

    @Override
    public void close() {}

    private void endStretch() {
        if (stretchRows > 0) {
            stretches.add(new DrawsFile.Stretch(stretchChain, stretchRows));
            stretchRows = 0;
        }
    }
}
