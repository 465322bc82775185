package io.zhat.input;

import io.zhat.model.BadInputException;
import io.zhat.rows.LocalShards;
import io.zhat.rows.Lockstep;
import io.zhat.rows.RowBlock;
import io.zhat.rows.Shards;
import io.zhat.rows.TallModel;
import io.zhat.stan.Sharding;
import io.zhat.stan.ShardingChoice;
import io.zhat.stan.StanModel;
import io.zhat.stan.TallData;
import io.zhat.stan.data.DataLoader;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.data.LongTable;
import io.zhat.stan.data.Table;
import io.zhat.stan.source.Sources;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import io.zhat.store.StoreFailure;
import io.zhat.task.Runner;
import io.zhat.task.ThreadRunner;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** What the {@code --data} flags give, with the long tables among them left unread. */
public final class CommandData implements TallData {
    private final ModelSource source;
    private final Inputs inputs;
    private final Supplier<Runner> runner;
    private final Map<String, TableFiles> tables = new LinkedHashMap<>();
    private final DataSet withStandIns;

    /**
     * @param place gives the place of a name that may be a long table
     * @param runner is asked for only if the rows are sharded
     */
    private CommandData(
            ModelSource source, Inputs inputs, Function<String, Optional<Location>> place, Supplier<Runner> runner) {
        this.source = source;
        this.inputs = inputs;
        this.runner = runner;
        Map<String, Optional<Table>> standIns = new HashMap<>();
        withStandIns = DataLoader.load(
                source.data(),
                new DataStorage(
                        inputs,
                        name -> standIns.computeIfAbsent(
                                name, unused -> place.apply(name).flatMap(location -> standIn(name, location)))));
    }

    /** Returns the data of a command that makes no run. */
    public static CommandData of(ModelSource source, Inputs inputs, Locations locations) {
        return new CommandData(source, inputs, name -> Optional.of(locations.resolve(name)), ThreadRunner::onAllCores);
    }

    /** Loads the Stan model of a new run, and adds to its inputs what {@link #resume} needs. */
    public static LoadedModel begin(
            ModelSource source, Sharding mode, Inputs inputs, Locations locations, Supplier<Runner> runner) {
        if (mode == Sharding.NEVER) {
            return source.load(inputs);
        }
        Sources sources = source.sources(inputs);
        CommandData data = new CommandData(source, inputs, name -> Optional.of(locations.resolve(name)), runner);
        ShardingChoice.Compiled compiled = ShardingChoice.compile(sources, data, source.seed(), mode);
        if (compiled.model() instanceof TallModel tall) {
            Map<String, String> places = new LinkedHashMap<>();
            if (compiled.read().isPresent()) {
                data.tables.forEach(
                        (name, table) -> places.put(name, table.location().toString()));
            }
            new ShardRecord(
                            places,
                            tall.passes().rows(),
                            compiled.read().map(Shards::digest).orElse(""))
                    .addTo(inputs, (StanModel) tall.model().rest());
        }
        boolean isPure = compiled.model() instanceof StanModel && !StanFiles.mayPrint(sources);
        return new LoadedModel(compiled.model(), compiled.warnings(), List.of(), isPure);
    }

    /** Loads the model of a run as it was begun, and refuses long tables that have changed since. */
    public static LoadedModel resume(ModelSource source, Inputs stored, Locations locations, Supplier<Runner> runner) {
        ShardRecord record = ShardRecord.in(stored).orElse(null);
        if (record == null) {
            return source.load(stored);
        }
        String places = String.join(" and ", record.tables().values());
        BadInputException changed = new BadInputException("the rows at " + places + " are not the " + record.rows()
                + " with which this run began, so it cannot go on. Put those back, or begin a new run.");
        Function<String, Optional<Location>> place =
                name -> Optional.ofNullable(record.tables().get(name)).map(locations::resolve);
        for (String name : record.tables().keySet()) {
            if (TableFiles.ifLong(name, place.apply(name).orElseThrow()).isEmpty()) {
                throw changed;
            } else if (!(runner.get() instanceof ShardHost)) {
                throw new BadInputException("Spark reads this run's rows from " + places + ", so resume it with a Spark"
                        + " master, such as local[*]");
            }
        }
        ShardingChoice.Compiled compiled = ShardingChoice.compile(
                source.sources(stored), new CommandData(source, stored, place, runner), source.seed(), Sharding.ALWAYS);
        if (!compiled.read().map(Shards::digest).orElse("").equals(record.digest())) {
            throw changed;
        }
        return new LoadedModel(compiled.model(), compiled.warnings(), List.of(), false);
    }

    private Optional<Table> standIn(String name, Location location) {
        try {
            return TableFiles.ifLong(name, location).map(table -> {
                tables.put(name, table);
                return table.outline().standIn(tables.size() - 1);
            });
        } catch (StoreFailure e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    @Override
    public DataSet withStandIns() {
        return withStandIns;
    }

    @Override
    public List<LongTable> longTables() {
        return tables.values().stream().map(TableFiles::outline).toList();
    }

    @Override
    public DataSet whole() {
        return tables.isEmpty() ? withStandIns : StanFiles.data(source.data(), inputs);
    }

    @Override
    public boolean mayBeTall() {
        return !tables.isEmpty()
                || inputs.copies().values().stream()
                                .mapToLong(bytes -> bytes.length)
                                .sum()
                        >= 2L * LongTable.ROWS;
    }

    @Override
    public Optional<Shards> read(List<LongTable.Cell> cells) {
        return runner.get() instanceof ShardHost host
                ? Optional.of(host.read(List.copyOf(tables.values()), cells))
                : Optional.empty();
    }

    @Override
    public Shards keep(List<RowBlock> blocks) {
        Runner started = runner.get();
        LocalShards local = new LocalShards("the data", Lockstep.driverThreads(started), blocks);
        return started instanceof ShardHost host ? host.keep(local) : local;
    }
}
