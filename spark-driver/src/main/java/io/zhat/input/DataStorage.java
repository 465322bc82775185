package io.zhat.input;

import io.zhat.stan.data.DataLoader;
import io.zhat.stan.data.Table;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Gives the data readers their bytes, from a command's inputs, but for the tables that have a stand-in. */
record DataStorage(Inputs inputs, Function<String, Optional<Table>> standIns) implements DataLoader.Storage {
    DataStorage(Inputs inputs) {
        this(inputs, location -> Optional.empty());
    }

    @Override
    public Optional<Table> standIn(String location) {
        return standIns.apply(location);
    }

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
