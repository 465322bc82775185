package io.zhat.stan.schedule;

import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The order in which a circuit's clusters run. A shape that does not feed itself is one batch. The shapes of a
 * recurrence advance together level by level, so that parallel recurrences still make wide batches. Terms come last.
 */
public final class LoopSchedule {
    /** The rows from which a batch is quicker in vector routines than in a scalar loop. */
    private static final int WIDE = 48;

    private static final int WIDE_TRANSCENDENTAL = 14;

    private final ClusterTable rows;
    private final List<Batch> batches = new ArrayList<>();
    private final IntList narrow = new IntList();

    public LoopSchedule(Circuit circuit, boolean withDerivatives) {
        rows = new ClusterTable(circuit, withDerivatives);
        List<List<Integer>> components = Components.of(shapeNeeds());
        int[] componentOf = new int[rows.shapes().size()];
        List<IntList> members = new ArrayList<>();
        for (List<Integer> component : components) {
            component.forEach(shape -> componentOf[shape] = members.size());
            members.add(new IntList());
        }
        int[] levels = new int[rows.size()];
        for (int row = 0; row < rows.size(); row++) {
            int component = componentOf[rows.shapeOf(row)];
            members.get(component).add(row);
            for (int i = 0; i < rows.argumentCount(row); i++) {
                int producer = rows.producer(row, i);
                if (producer >= 0 && componentOf[rows.shapeOf(producer)] == component) {
                    levels[row] = Math.max(levels[row], levels[producer] + 1);
                }
            }
        }
        members.forEach(component -> addComponent(component.toArray(), levels));
        batches.sort(Comparator.comparing(batch -> batch.shape().term()));
    }

    public ClusterTable rows() {
        return rows;
    }

    public List<Batch> batches() {
        return batches;
    }

    /** Returns a line for each shape: how its rows are batched, and its formula. */
    @Override
    public String toString() {
        Map<Shape, List<Batch>> byShape =
                batches.stream().collect(Collectors.groupingBy(Batch::shape, LinkedHashMap::new, Collectors.toList()));
        StringJoiner lines = new StringJoiner("\n");
        byShape.forEach((shape, list) -> lines.add(String.format(
                Locale.ROOT,
                "%8d rows in %d batches, %d wide: %s",
                list.stream().mapToInt(batch -> batch.rows().length).sum(),
                list.size(),
                list.stream().filter(Batch::wide).count(),
                shape)));
        return lines.toString();
    }

    private List<Set<Integer>> shapeNeeds() {
        List<Set<Integer>> needs = Stream.<Set<Integer>>generate(TreeSet::new)
                .limit(rows.shapes().size())
                .toList();
        for (int row = 0; row < rows.size(); row++) {
            for (int i = 0; i < rows.argumentCount(row); i++) {
                int producer = rows.producer(row, i);
                if (producer >= 0) {
                    needs.get(rows.shapeOf(row)).add(rows.shapeOf(producer));
                }
            }
        }
        return needs;
    }

    private void addComponent(int[] members, int[] levels) {
        int[] sorted = sortedBy(sortedBy(members, rows::shapeOf), row -> levels[row]);
        int start = 0;
        for (int end = 1; end <= sorted.length; end++) {
            int first = sorted[start];
            if (end == sorted.length
                    || levels[sorted[end]] != levels[first]
                    || rows.shapeOf(sorted[end]) != rows.shapeOf(first)) {
                addIndependent(Arrays.copyOfRange(sorted, start, end));
                start = end;
            }
        }
        flush();
    }

    private void addIndependent(int[] group) {
        Shape shape = shapeOf(group[0]);
        boolean wide = group.length >= WIDE
                || (group.length >= WIDE_TRANSCENDENTAL
                        && (shape.isTranscendental() || shape.form() == Shape.Form.LINEAR));
        if (wide || (narrow.size() > 0 && rows.shapeOf(narrow.get(0)) != rows.shapeOf(group[0]))) {
            flush();
        }
        if (wide) {
            batches.add(new Batch(shape, group, true));
        } else {
            Arrays.stream(group).forEach(narrow::add);
        }
    }

    private void flush() {
        if (narrow.size() > 0) {
            batches.add(new Batch(shapeOf(narrow.get(0)), narrow.toArray(), false));
            narrow.clear();
        }
    }

    private Shape shapeOf(int row) {
        return rows.shapes().get(rows.shapeOf(row));
    }

    /** A stable sort by a key that is not negative. */
    public static int[] sortedBy(int[] items, IntUnaryOperator key) {
        return IntStream.range(0, items.length)
                .mapToLong(i -> ((long) key.applyAsInt(items[i]) << 32) | i)
                .sorted()
                .mapToInt(packed -> items[(int) packed])
                .toArray();
    }
}
