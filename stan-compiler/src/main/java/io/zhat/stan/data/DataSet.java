package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.stan.source.Source;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The data of a run, from any number of files and arguments. It is immutable. */
public final class DataSet implements Serializable {
    public static final DataSet EMPTY = new DataSet(List.of());
    private static final long serialVersionUID = 1L;

    /** What one file or argument gives. */
    sealed interface Part extends Serializable {
        String origin();
    }

    /** The variables of a JSON or R file. */
    record Named(String origin, Map<String, Datum> data) implements Part {}

    /** A table whose columns go to the variables of their names. */
    record Columns(Table table) implements Part {
        @Override
        public String origin() {
            return table.origin;
        }
    }

    /** JSON such as {@code {"a": {"1": 5, "2": 7}}}, which only the program can tell to be a tuple or a column. */
    record TuplesOrTable(Named tuples, Columns table) implements Part {
        Part asDeclaredIn(List<Statement.Declare> declarations) {
            boolean fitsNoColumn = declarations.stream()
                    .map(Statement.Declare::symbol)
                    .filter(symbol -> tuples.data().containsKey(symbol.name()))
                    .anyMatch(symbol -> symbol.type().isTuple() || symbol.type().rank() != 1);
            return fitsNoColumn ? tuples : table;
        }

        @Override
        public String origin() {
            return tuples.origin();
        }
    }

    /** {@code N=42} or, if {@code tabular}, {@code X=table.csv:a,b}. It takes the place of what files give. */
    record Given(String name, Datum datum, boolean tabular) implements Part {
        @Override
        public String origin() {
            return datum.origin();
        }
    }

    /** The data of an earlier run, for the variables that nothing else gives. */
    record Fallback(Named earlier) implements Part {
        @Override
        public String origin() {
            return earlier.origin();
        }
    }

    private final Part[] parts;

    DataSet(List<Part> parts) {
        this.parts = parts.toArray(Part[]::new);
    }

    public static DataSet ofJson(String text) {
        return new DataSet(List.of(DataLoader.json(new Source("data.json", text))));
    }

    public static DataSet of(Table table) {
        return new DataSet(List.of(new Columns(table)));
    }

    /** Returns one variable, from a copy of its elements with the last index fastest. It also gives its sizes. */
    public static DataSet of(String name, double[] values, int... shape) {
        if (values.length != Arrays.stream(shape).asLongStream().reduce(1, (a, b) -> a * b)) {
            throw new BadInputException(
                    name + " has " + values.length + " values, which do not fill the shape " + Arrays.toString(shape));
        }
        return new DataSet(List.of(
                new Given(name, new Datum.Numbers("the given data", values.clone(), shape.clone()), shape.length > 0)));
    }

    /** Reads JSON, an R dump, a delimited table or a workbook. */
    public static DataSet ofFile(String name, byte[] bytes) {
        return new DataSet(List.of(DataLoader.parse(name, bytes)));
    }

    /** Returns the data of both, as two {@code --data} arguments would give it. */
    public DataSet plus(DataSet other) {
        return new DataSet(
                Stream.concat(Arrays.stream(parts), Arrays.stream(other.parts)).toList());
    }

    /** Returns one variable, whose columns are those of a table. */
    public static DataSet ofMatrix(String name, Table table, List<String> columns) {
        return new DataSet(List.of(new Given(name, table.matrix(columns), true)));
    }

    /** Returns this, with whatever it lacks taken from a bound data set that messages call {@code origin}. */
    public DataSet orElse(String origin, DataSet earlier) {
        return plus(new DataSet(List.of(new Fallback(new Named(origin, earlier.named())))));
    }

    /** Returns the variables of this bound data set that an earlier one lacks, or holds with other values. */
    public List<String> changedSince(DataSet earlier) {
        return named().entrySet().stream()
                .filter(entry -> !(entry.getValue() instanceof Datum.Absent))
                .filter(entry -> !areEqual(entry.getValue(), earlier.named().get(entry.getKey())))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Returns why a bound data set cannot fill a variable, if nothing gave it and it is not plainly empty. */
    public Optional<String> absence(Statement.Declare declaration) {
        boolean empty = declaration.sizes().stream()
                .anyMatch(size -> Binding.valueOf(size, named()).orElse(1) == 0);
        return !empty && datumOf(declaration) instanceof Datum.Absent absent
                ? Optional.of(absent.problem())
                : Optional.empty();
    }

    /** Returns the numbers of a variable of a bound data set, with the last index fastest. */
    public Optional<double[]> numbers(String name) {
        return named().get(name) instanceof Datum.Numbers numbers
                ? Optional.of(numbers.values.clone())
                : Optional.empty();
    }

    /** Returns the labels that the variables of a bound data set stand for. */
    Map<String, Datum.Coding> codings() {
        Map<String, Datum.Coding> codings = new LinkedHashMap<>();
        named().forEach((name, datum) -> {
            if (datum instanceof Datum.Numbers numbers && numbers.coding != null) {
                codings.put(name, numbers.coding);
            }
        });
        return codings;
    }

    /** Returns just what the program declares, with columns matched to variables and sizes taken from tables. */
    public DataSet boundTo(Program program) {
        return new DataSet(
                List.of(new Named(origins(), new Binding(List.of(parts), origins(), program.data()).bind())));
    }

    /**
     * Returns the constants of a declared variable, from a bound data set. Constraints are left to the caller.
     *
     * @param sizes computes those of the declaration, and of each of its fields
     */
    public Value read(Statement.Declare declaration, Function<Statement.Declare, int[]> sizes) {
        return new DatumReader(declaration, sizes).read(datumOf(declaration));
    }

    /** Returns a fault in the data of a declaration, with the file that it came from. */
    public SourceException fault(Statement.Declare declaration, String problem) {
        return DatumReader.fault(declaration, datumOf(declaration), problem);
    }

    /** Returns a bound data set as CmdStan JSON, which reads back as the same numbers. */
    public String toJson() {
        StringJoiner json = new StringJoiner(",\n  ", "{\n  ", "\n}\n");
        named().forEach((name, datum) -> {
            if (datum instanceof Datum.Numbers || datum instanceof Datum.Tuples) {
                json.add('"' + name + "\": " + json(datum, 0, 0));
            }
        });
        return json.toString();
    }

    /** Returns the JSON of one item, the one at {@code position} along the first {@code axes} axes. */
    private static String json(Datum datum, int axes, int position) {
        if (datum instanceof Datum.Tuples tuples) {
            return axes < tuples.shape().size()
                    ? IntStream.range(0, tuples.shape().get(axes))
                            .mapToObj(i -> json(
                                    tuples, axes + 1, position * tuples.shape().get(axes) + i))
                            .collect(Collectors.joining(",", "[", "]"))
                    : IntStream.range(0, tuples.fields().size())
                            .mapToObj(k -> "\"" + (k + 1) + "\":"
                                    + json(tuples.fields().get(k), axes, position))
                            .collect(Collectors.joining(",", "{", "}"));
        }
        Datum.Numbers numbers = (Datum.Numbers) datum;
        return Value.constants(numbers.values, numbers.shape)
                .cut(axes, position, new int[0])
                .toString();
    }

    Datum datumOf(Statement.Declare declaration) {
        return Objects.requireNonNull(
                named().get(declaration.symbol().name()), "the data set is not bound to this program");
    }

    /** Returns what stands for a name that is given twice: the value if both agree, and otherwise a fault. */
    static Datum either(Datum first, Datum second) {
        if (areEqual(first, second)) {
            return first;
        }
        return new Datum.Unusable(
                first.origin(),
                " is given, and again with other values"
                        + (first.origin().equals(second.origin()) ? "" : " in " + second.origin()));
    }

    static boolean areEqual(@Nullable Datum first, @Nullable Datum second) {
        if (first instanceof Datum.Text a && second instanceof Datum.Text b) {
            return a.cells().equals(b.cells());
        } else if (first instanceof Datum.Tuples && second instanceof Datum.Tuples) {
            return json(first, 0, 0).equals(json(second, 0, 0));
        }
        return first instanceof Datum.Numbers a && second instanceof Datum.Numbers b && a.hasValuesOf(b);
    }

    private Map<String, Datum> named() {
        return parts.length == 1 && parts[0] instanceof Named named ? named.data() : Map.of();
    }

    private String origins() {
        return Arrays.stream(parts).map(Part::origin).distinct().collect(Collectors.joining(" and "));
    }
}
