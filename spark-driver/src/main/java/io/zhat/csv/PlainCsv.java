package io.zhat.csv;

import io.zhat.draws.StoredDraws;
import io.zhat.store.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** All draws as one table, a column for each scalar, ordered by chain and draw. */
public final class PlainCsv {
    private PlainCsv() {}

    /** Streams the draws into {@code draws.csv} in {@code folder}, and returns that file. */
    public static Location write(StoredDraws draws, Location folder) {
        List<String> keys = List.of("chain", "draw");
        List<String> header = new ArrayList<>(keys);
        StanColumns.names(draws.layout()).forEach(name -> header.add(keys.contains(name) ? name + "_" : name));
        Location file = folder.child("draws.csv");
        CsvOutput.write(file, csv -> {
            csv.header(header);
            ChainGroup.forEachRow(draws, (chain, draw, row) -> {
                csv.number(chain + 1.0);
                csv.number(draw + 1.0);
                Arrays.stream(row).forEach(csv::number);
                csv.endRow();
            });
        });
        return file;
    }
}
