package io.zhat.input;

import io.zhat.stan.data.Table;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Gathers a table's column. The first cell that is not a number spoils it, which matters only if the model uses it. */
public final class NumberColumn {
    private final String origin;
    private final String header;
    private final DoubleStream.Builder values = DoubleStream.builder();
    private long rows;
    private Table.@Nullable Column spoilt;

    public NumberColumn(String origin, String header) {
        this.origin = origin;
        this.header = header;
    }

    public void add(double value) {
        values.add(value);
        rows++;
    }

    /** Adds a cell of text, which may spell a number, or null for one that is missing. */
    public void addText(@Nullable String text) {
        if (text != null && text.matches("\\s*[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?\\s*")) {
            add(Double.parseDouble(text));
        } else if (spoilt == null) {
            spoilt = Table.Column.unusable(origin, header, ++rows, text);
        }
    }

    public boolean isSpoilt() {
        return spoilt != null;
    }

    public Table.Column finish() {
        return spoilt != null
                ? spoilt
                : Table.Column.of(origin, header, values.build().toArray());
    }
}
