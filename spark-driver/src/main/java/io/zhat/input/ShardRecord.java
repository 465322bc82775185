package io.zhat.input;

import io.zhat.stan.StanModel;
import io.zhat.store.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a run on sharded rows keeps among its inputs. A run without one was compiled whole.
 *
 * @param tables where each long table is, by the name that the user gave it; none if the folder has copies of all data
 * @param digest that of the cells that were read from those tables
 */
public record ShardRecord(Map<String, String> tables, long rows, String digest) {
    private static final String NAME = "zhat:/shards.json";

    /** The data besides the rows, which a prediction may need without the tables. */
    private static final String SHARED = "zhat:/shared-data.json";

    static Optional<ShardRecord> in(Inputs stored) {
        return stored.place(NAME).map(file -> Json.read(file, ShardRecord.class));
    }

    /** Returns arguments of {@code --data} for those data of a run that its folder holds. */
    public static List<String> storedData(ModelSource source, Inputs stored) {
        return stored.place(SHARED).isEmpty() ? source.data() : List.of(SHARED);
    }

    void addTo(Inputs inputs, StanModel rest) {
        inputs.add(NAME, Json.tree(this).toPrettyString());
        if (!tables.isEmpty()) {
            inputs.add(SHARED, rest.dataJson());
        }
    }
}
