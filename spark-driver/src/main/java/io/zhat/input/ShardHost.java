package io.zhat.input;

import io.zhat.rows.LocalShards;
import io.zhat.rows.Shards;
import io.zhat.stan.data.LongTable;
import java.util.List;

/** A runner whose executors can hold blocks of rows. */
public interface ShardHost {
    /** Reads these columns of the tables, which must have equal numbers of rows. */
    Shards read(List<TableFiles> tables, List<LongTable.Cell> cells);

    /** Returns blocks of this process as the executors hold them. */
    Shards keep(LocalShards blocks);
}
