package io.zhat.stan;

import io.zhat.rows.RowBlock;
import io.zhat.rows.Shards;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.data.LongTable;
import java.util.List;
import java.util.Optional;

/** The data of a model, of which some may be too long to read into one process. */
public interface TallData {
    /** Returns the data with a stand-in for each long table, numbered as in {@link #longTables}. */
    DataSet withStandIns();

    List<LongTable> longTables();

    /** Reads all the data into this process. */
    DataSet whole();

    /** Returns false if the data are surely too small for {@link LongTable#ROWS} rows, or are not to be sharded unasked. */
    boolean mayBeTall();

    /** Reads these columns of the long tables into blocks on executors, if there are any. */
    Optional<Shards> read(List<LongTable.Cell> cells);

    /** Keeps blocks that were made in this process. */
    Shards keep(List<RowBlock> blocks);
}
