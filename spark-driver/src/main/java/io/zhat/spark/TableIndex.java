package io.zhat.spark;

import io.zhat.model.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Where each piece of a table begins among all its rows. */
final class TableIndex {
    private final Map<TablePiece.Label, Long> firsts = new HashMap<>();

    /** The files by their first rows. */
    private final TreeMap<Long, String> sources = new TreeMap<>();

    private long rows;

    /** Refuses the first row that has a fault. */
    TableIndex(List<TablePiece.Label> labels) {
        String source = null;
        for (TablePiece.Label label :
                labels.stream().sorted(TablePiece.Label.IN_ORDER).toList()) {
            if (!label.split().source().equals(source)) {
                source = label.split().source();
                sources.put(rows, source);
            }
            firsts.put(label, rows);
            rows += label.size();
            if (!label.fault().isEmpty()) {
                throw new BadInputException(locate(rows) + ", " + label.fault());
            }
        }
    }

    long rows() {
        return rows;
    }

    /** Returns the first row of each piece. One that is read again and is not among them has changed. */
    Map<TablePiece.Label, Long> firsts() {
        return firsts;
    }

    String locate(long row) {
        Map.Entry<Long, String> file = Objects.requireNonNull(sources.floorEntry(row));
        return "in " + file.getValue() + ", row " + (row - file.getKey() + 1);
    }
}
