package io.zhat.input;

import io.zhat.stan.data.DataLoader;
import io.zhat.stan.data.Table;
import java.util.List;

/** Gives the data readers their bytes, from a command's inputs. */
record DataStorage(Inputs inputs) implements DataLoader.Storage {
    @Override
    public List<String> files(String location) {
        return inputs.find(location).isPresent() ? List.of(location) : inputs.filesIn(location);
    }

    @Override
    public byte[] read(String file) {
        return inputs.read(file);
    }

    @Override
    public Table readParquet(String location) {
        ParquetTable table = new ParquetTable(location);
        files(location).stream()
                .sorted(DataLoader::inNumberedOrder)
                .forEach(file -> table.add(file, inputs.read(file)));
        return table.finish();
    }
}
