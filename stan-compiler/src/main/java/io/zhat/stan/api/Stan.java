package io.zhat.stan.api;

import io.zhat.Internal;
import io.zhat.diagnostics.Samples;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.stan.DistributedTable;
import io.zhat.stan.Sharding;
import io.zhat.stan.ShardingChoice;
import io.zhat.stan.StanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Source;
import io.zhat.stan.source.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A Stan program and its data so far. Immutable: each {@code data} method returns a copy with more.
 *
 * <pre>{@code
 * Model model = Stan.file(Path.of("line.stan")).data("x", xs).data("y", ys).compile();
 * }</pre>
 *
 * <p>A size such as {@code N} may be left out if an array or a table shows it. Faults in the program or the data are
 * thrown as a {@link BadInputException} with the line that they concern.
 */
public final class Stan {
    private final Sources sources;
    private final DataSet data;
    private final long seed;

    private final List<DistributedTable> tables;
    private final Sharding sharding;

    private Stan(Sources sources, DataSet data, long seed) {
        this(sources, data, seed, List.of(), Sharding.AUTO);
    }

    private Stan(Sources sources, DataSet data, long seed, List<DistributedTable> tables, Sharding sharding) {
        this.tables = tables;
        this.sharding = sharding;
        this.sources = sources;
        this.data = data;
        this.seed = seed;
    }

    /** Starts from the text of a program. */
    public static Stan source(String program) {
        return new Stan(Sources.of("model.stan", program), DataSet.EMPTY, 0);
    }

    /** Starts from a file. What it includes is read from beside it. */
    public static Stan file(Path program) {
        return file(program, List.of());
    }

    /** Starts from a file. What it includes is looked for beside it, and then in these folders. */
    public static Stan file(Path program, List<Path> includeFolders) {
        Sources.Resolver beside = path -> Stream.concat(
                        Stream.of(program.resolveSibling(path)),
                        includeFolders.stream().map(folder -> folder.resolve(path)))
                .filter(Files::isRegularFile)
                .findFirst()
                .map(Stan::source);
        return new Stan(Sources.load(source(program), beside), DataSet.EMPTY, 0);
    }

    /** Gives an integer or a real number. */
    public Stan data(String name, double value) {
        return plus(DataSet.of(name, new double[] {value}));
    }

    /** Gives a vector, or an array of real numbers. */
    public Stan data(String name, double[] values) {
        return plus(DataSet.of(name, values, values.length));
    }

    /** Gives an array of integers. */
    public Stan data(String name, int[] values) {
        return data(name, Arrays.stream(values).asDoubleStream().toArray());
    }

    /** Gives a matrix, or any other container of two dimensions, by rows. */
    public Stan data(String name, double[][] rows) {
        int width = rows.length == 0 ? 0 : rows[0].length;
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != width) {
                throw new BadInputException("row " + (i + 1) + " of " + name + " has " + rows[i].length
                        + " values, but the first has " + width);
            }
        }
        return plus(DataSet.of(name, Samples.joined(rows), rows.length, width));
    }

    /** Gives the variables of a file of JSON or R dump, or the columns of a CSV file, a TSV file or a workbook. */
    public Stan data(Path file) {
        return plus(DataSet.ofFile(file.toString(), read(file)));
    }

    /** Gives the variables of a JSON object, as CmdStan reads them. */
    public Stan json(String text) {
        return plus(DataSet.ofJson(text));
    }

    /**
     * Seeds the {@code _rng} calls of the transformed data, which are otherwise the same in every model. The command line
     * seeds them with the run's seed.
     */
    public Stan seed(long ofTransformedData) {
        return new Stan(sources, data, ofTransformedData, tables, sharding);
    }

    /**
     * Says whether the rows of the data are split into blocks. Without this call they are split if they come from a
     * Dataset of half a million rows or more, and the program is a sum over them.
     */
    public Stan sharded(boolean split) {
        return new Stan(sources, data, seed, tables, split ? Sharding.ALWAYS : Sharding.NEVER);
    }

    /** Checks the data against the program and compiles the two. */
    public Model compile() {
        return ShardingChoice.compile(sources, DistributedTable.beside(data, tables), seed, sharding)
                .model();
    }

    /**
     * Compiles a model that serves only to predict the named variables. Data that those do not use, such as the outcome
     * at new points, may be left out.
     */
    public Model compileToPredict(String... variables) {
        return StanModel.toPredict(
                sources, DistributedTable.beside(data, tables).whole(), seed, List.of(variables));
    }

    /** Is for zhat's Spark module alone. */
    @Internal
    public Stan plus(DataSet more) {
        return new Stan(sources, data.plus(more), seed, tables, sharding);
    }

    /** Is for zhat's Spark module alone. */
    @Internal
    public Stan plus(DistributedTable table) {
        return new Stan(
                sources,
                data,
                seed,
                Stream.concat(tables.stream(), Stream.of(table)).toList(),
                sharding);
    }

    private static Source source(Path file) {
        return Source.decode(file.toString(), read(file));
    }

    private static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot read " + file + ": " + (Files.exists(file) ? e.getMessage() : "no such file"), e);
        }
    }
}
