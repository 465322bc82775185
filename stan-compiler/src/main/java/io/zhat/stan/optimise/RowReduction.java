package io.zhat.stan.optimise;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Replaces sparse rows by fewer with the same sum of squares, by Givens rotations (George and Heath 1980). Rare columns
 * are eliminated first, so that a grouped regression keeps about one short row for each group.
 */
final class RowReduction {
    /** Entries that rotations may touch, which keeps this within a second or two. */
    private static final long BUDGET = 600_000_000;

    /** Ascending columns, of which the last is that of the offset. Entries before {@code first} are eliminated. */
    private static final class Row {
        int[] columns;
        double[] values;
        int first;

        Row(int[] columns, double[] values) {
            this.columns = columns;
            this.values = values;
        }

        int size() {
            return columns.length - first;
        }

        Row copy() {
            return new Row(
                    Arrays.copyOfRange(columns, first, columns.length),
                    Arrays.copyOfRange(values, first, values.length));
        }
    }

    private long work;

    private RowReduction() {}

    /** Returns rows for the given ones times their weights, if that saves enough. */
    static Optional<List<Terms>> of(List<Terms> given, double[] weights) {
        Map<Integer, Integer> counts = new HashMap<>();
        given.forEach(
                row -> IntStream.range(0, row.size()).forEach(i -> counts.merge(row.reference(i), 1, Integer::sum)));
        List<Integer> order = counts.keySet().stream()
                .sorted(Comparator.<Integer, Integer>comparing(counts::get).thenComparing(Comparator.naturalOrder()))
                .toList();
        Map<Integer, Integer> columnOf = new HashMap<>();
        order.forEach(node -> columnOf.put(node, columnOf.size()));
        List<Row> rows = IntStream.range(0, weights.length)
                .mapToObj(i -> row(given.get(i), weights[i], columnOf))
                .toList();
        if (!rows.stream()
                .flatMapToDouble(row -> Arrays.stream(row.values))
                .allMatch(x -> x == 0 || (Math.abs(x) < 1e140 && Math.abs(x) > 1e-140))) {
            return Optional.empty();
        }
        RowReduction reduction = new RowReduction();
        List<Row> fewer = reduction.shorten(reduction.shortenEachPattern(rows));
        if (entries(fewer) > 0.8 * entries(rows)) {
            return Optional.empty();
        }
        return Optional.of(fewer.stream().map(row -> terms(row, order)).toList());
    }

    /** Rows with the same columns shrink without fill-in, which is all that crossed groups allow. */
    private List<Row> shortenEachPattern(List<Row> rows) {
        Map<IntBuffer, List<Row>> patterns = new LinkedHashMap<>();
        rows.forEach(row -> patterns.computeIfAbsent(IntBuffer.wrap(row.columns), unused -> new ArrayList<>())
                .add(row));
        List<Row> fewer = new ArrayList<>();
        List<Row> constants = new ArrayList<>();
        for (List<Row> alike : patterns.values()) {
            shorten(alike).forEach(row -> (row.size() == 1 ? constants : fewer).add(row));
        }
        fewer.addAll(shorten(constants));
        return fewer;
    }

    /** Returns the triangular factor, or the rows as they are if that would be larger or take too long. */
    private List<Row> shorten(List<Row> rows) {
        Map<Integer, Row> triangle = new TreeMap<>();
        long limit = entries(rows);
        long size = 0;
        for (Row given : rows) {
            for (Row row = given.copy(); row.size() > 0; row.first++) {
                if (row.values[row.first] == 0) {
                    continue;
                }
                Row pivot = triangle.get(row.columns[row.first]);
                if (pivot == null) {
                    triangle.put(row.columns[row.first], row.copy());
                    size += row.size() + 2;
                    break;
                }
                size -= pivot.size();
                rotate(pivot, row);
                size += pivot.size();
            }
            if (size > limit || work > BUDGET) {
                return rows;
            }
        }
        return List.copyOf(triangle.values());
    }

    /** Rotates two rows that begin in one column, so that the first entry of {@code row} can be dropped. */
    private void rotate(Row pivot, Row row) {
        if (!Arrays.equals(pivot.columns, 0, pivot.columns.length, row.columns, row.first, row.columns.length)) {
            int[] union = union(pivot, row);
            widen(pivot, union);
            widen(row, union);
            work += 20L * union.length;
        }
        double[] upper = pivot.values;
        double[] lower = row.values;
        int shift = row.first;
        double larger = Math.max(Math.abs(upper[0]), Math.abs(lower[shift]));
        double a = upper[0] / larger;
        double b = lower[shift] / larger;
        double cosine = a / Math.sqrt(a * a + b * b);
        double sine = b / Math.sqrt(a * a + b * b);
        for (int i = 0; i < upper.length; i++) {
            double above = upper[i];
            upper[i] = cosine * above + sine * lower[shift + i];
            lower[shift + i] = cosine * lower[shift + i] - sine * above;
        }
        work += upper.length + 20;
    }

    private static int[] union(Row a, Row b) {
        IntList union = new IntList();
        // Both end in the offset's column, so they run out together.
        for (int i = a.first, j = b.first; i < a.columns.length; ) {
            int column = Math.min(a.columns[i], b.columns[j]);
            union.add(column);
            i += a.columns[i] == column ? 1 : 0;
            j += b.columns[j] == column ? 1 : 0;
        }
        return union.toArray();
    }

    private static void widen(Row row, int[] columns) {
        double[] values = new double[columns.length];
        for (int i = 0, from = row.first; i < columns.length; i++) {
            if (row.columns[from] == columns[i]) {
                values[i] = row.values[from++];
            }
        }
        row.columns = columns;
        row.values = values;
        row.first = 0;
    }

    /** A measure of the work on rows: each costs about as much as two more entries. */
    private static long entries(List<Row> rows) {
        return rows.stream().mapToLong(row -> row.size() + 2).sum();
    }

    private static Row row(Terms terms, double weight, Map<Integer, Integer> columnOf) {
        long[] sorted = new long[terms.size()];
        Arrays.setAll(sorted, i -> (long) Objects.requireNonNull(columnOf.get(terms.reference(i))) << 32 | i);
        Arrays.sort(sorted);
        Row row = new Row(new int[sorted.length + 1], new double[sorted.length + 1]);
        for (int i = 0; i < sorted.length; i++) {
            row.columns[i] = (int) (sorted[i] >> 32);
            row.values[i] = weight * terms.coefficient((int) sorted[i]);
        }
        row.columns[sorted.length] = columnOf.size();
        row.values[sorted.length] = weight * terms.offset;
        return row;
    }

    private static Terms terms(Row row, List<Integer> order) {
        Terms terms = new Terms();
        int last = row.columns.length - 1;
        for (int i = row.first; i < last; i++) {
            terms.add(row.values[i], order.get(row.columns[i]));
        }
        terms.offset = row.values[last];
        return terms;
    }
}
