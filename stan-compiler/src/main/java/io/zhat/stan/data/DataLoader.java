package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.stan.source.Source;
import io.zhat.stan.value.Type;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Reads the arguments of {@code --data} and {@code --init}. */
public final class DataLoader {
    static final int UNZIPPED_BYTES = 1 << 30;

    private static final Pattern NAMED = Pattern.compile("([A-Za-z]\\w*+)=(.*+)", Pattern.DOTALL);
    private static final Pattern JSON_START = Pattern.compile("\\{|\\[\\s*+\\{");
    private static final Pattern TUPLE_START = Pattern.compile("\\s*+\\{\\s*+\"\\w++\"\\s*+:\\s*+\\{\\s*+\"[1-9]");
    private static final Pattern WITH_COLUMNS = Pattern.compile("(..+):([^:/\\\\]++)");
    private static final Pattern WITH_SHEET = Pattern.compile("(?i)(.+?\\.xls[xm])#(.++)");
    private static final Pattern R_ASSIGNMENT = Pattern.compile("(?m)^\\s*+[\"'`]?[\\w.]++[\"'`]?\\s*+<-");

    /** Where files are kept. A location is a path or a URI as the user wrote it. */
    public interface Storage {
        /** Returns the file itself, or the files within a folder, or nothing if there is no such location. */
        List<String> files(String location) throws IOException;

        byte[] read(String file) throws IOException;

        /** Reads a Parquet file, or a folder of them. */
        Table readParquet(String location) throws IOException;

        /** Returns what takes the place of a {@link LongTable}, which is then not read. */
        default Optional<Table> standIn(String location) throws IOException {
            return Optional.empty();
        }
    }

    private final Storage storage;

    private DataLoader(Storage storage) {
        this.storage = storage;
    }

    /** Reads files, folders of parts, values such as {@code N=42}, and columns such as {@code X=table.csv:a,b}. */
    public static DataSet load(List<String> arguments, Storage storage) {
        DataLoader loader = new DataLoader(storage);
        List<DataSet.Part> parts = new ArrayList<>();
        for (String argument : arguments) {
            try {
                parts.add(loader.argument(argument));
            } catch (IOException e) {
                throw new BadInputException("cannot read the data " + argument + ": " + e.getMessage(), e);
            }
        }
        return new DataSet(parts);
    }

    /** Returns the numeric variables of a JSON or R file of initial values, each with its last index fastest. */
    public static Map<String, double[]> initialValues(String name, byte[] bytes) {
        DataSet.Part part = parse(name, bytes);
        if (!((part instanceof DataSet.TuplesOrTable both ? both.tuples() : part) instanceof DataSet.Named named)) {
            throw new BadInputException(
                    name + " must give initial values as JSON, such as {\"mu\": 0.5}, or as an R dump");
        }
        Map<String, double[]> values = new LinkedHashMap<>();
        named.data().forEach((variable, datum) -> {
            if ((datum instanceof Datum.Text text ? text.asUnusable() : datum) instanceof Datum.Unusable unusable) {
                throw new BadInputException("in " + name + ", " + variable + unusable.problem());
            }
            putLeaves(variable, datum, 0, values);
        });
        return values;
    }

    /** Names the fields of tuples as draws report them, such as {@code x[].2}. */
    private static void putLeaves(String name, Datum datum, int outerAxes, Map<String, double[]> values) {
        if (datum instanceof Datum.Tuples tuples) {
            int axes = tuples.shape().size();
            for (int k = 0; k < tuples.fields().size(); k++) {
                putLeaves(
                        Type.partName(name, axes - outerAxes, String.valueOf(k + 1)),
                        tuples.fields().get(k),
                        axes,
                        values);
            }
        } else {
            values.put(name, ((Datum.Numbers) datum).values);
        }
    }

    private DataSet.Part argument(String argument) throws IOException {
        Matcher named = NAMED.matcher(argument);
        if (!named.matches()) {
            return location(argument);
        }
        String name = named.group(1);
        String value = named.group(2).strip();
        String origin = "--data " + argument;
        Matcher withColumns = WITH_COLUMNS.matcher(value);
        if (withColumns.matches()) {
            List<String> columns = Arrays.stream(withColumns.group(2).split(",", -1))
                    .map(String::strip)
                    .toList();
            return new DataSet.Given(
                    name, table(location(withColumns.group(1)), argument).matrix(columns), true);
        } else if (value.startsWith("[")) {
            return new DataSet.Given(
                    name,
                    Objects.requireNonNull(JsonReader.read(new Source(origin, "{\"" + name + "\": " + value + "}"))
                            .get(name)),
                    false);
        } else if (!value.contains(":")
                && (storage.standIn(argument).isPresent()
                        || !storage.files(argument).isEmpty())) {
            return location(argument); // such as Spark's folder year=2024
        }
        double number = Numerals.parse(value)
                .orElseThrow(() -> new BadInputException(
                        origin + " gives neither a number, nor a list such as [1,2], nor columns such as " + name
                                + "=table.csv:a,b"));
        return new DataSet.Given(name, new Datum.Numbers(origin, new double[] {number}), false);
    }

    private DataSet.Part location(String location) throws IOException {
        Optional<Table> standIn = storage.standIn(location);
        if (standIn.isPresent()) {
            return new DataSet.Columns(standIn.get());
        }
        List<String> files = storage.files(location);
        Matcher withSheet = WITH_SHEET.matcher(location);
        if (files.isEmpty() && withSheet.matches()) {
            return new DataSet.Columns(
                    WorkbookReader.read(withSheet.group(1), storage.read(withSheet.group(1)), withSheet.group(2)));
        } else if (files.size() > 1) {
            // Spark leaves markers and checksums beside its parts.
            files = files.stream()
                    .filter(file -> !file.matches("(?s)(.*/)?[._][^/]*"))
                    .sorted(DataLoader::inNumberedOrder)
                    .toList();
        }
        if (files.isEmpty()) {
            throw new BadInputException("there is no data at " + location + ": no such file, or an empty folder");
        }
        List<Table> tables = new ArrayList<>();
        for (String file : files) {
            byte[] bytes = file.toLowerCase(Locale.ROOT).endsWith(".parquet") ? null : storage.read(file);
            if (bytes == null || startsWith(bytes, "PAR1")) {
                return new DataSet.Columns(storage.readParquet(location));
            } else if (files.size() == 1) {
                return parse(file.endsWith(location) ? location : file, bytes);
            } else if (bytes.length > 0) {
                tables.add(table(parse(file, bytes), location));
            }
        }
        return new DataSet.Columns(Table.concatenate(location, tables));
    }

    /** Puts part-2 before part-10. */
    public static int inNumberedOrder(String first, String second) {
        Pattern digits = Pattern.compile("\\d++");
        UnaryOperator<String> padded = name -> digits.matcher(name)
                .replaceAll(found -> "0".repeat(Math.max(0, 20 - found.group().length())) + found.group());
        return padded.apply(first).compareTo(padded.apply(second));
    }

    private static Table table(DataSet.Part part, String argument) {
        if (part instanceof DataSet.Columns columns) {
            return columns.table();
        } else if (part instanceof DataSet.TuplesOrTable both) {
            return both.table().table();
        }
        throw new BadInputException(
                "--data " + argument + " needs a table, but " + part.origin() + " is CmdStan's JSON or an R dump");
    }

    /** Reads a file by its extension, or else by how it begins. */
    static DataSet.Part parse(String name, byte[] stored) {
        byte[] bytes = startsWith(stored, "\u001f\u008b") ? unzip(name, stored) : stored;
        if (startsWith(bytes, "PK\u0003\u0004")) {
            return new DataSet.Columns(WorkbookReader.read(name, bytes, ""));
        } else if (startsWith(bytes, "\u00d0\u00cf\u0011\u00e0")) {
            throw new BadInputException(name
                    + " is a workbook in Excel's old format, or has a password; save it as a plain .xlsx, or as CSV");
        } else if (startsWith(bytes, "RDX") || startsWith(bytes, "X\n\0")) {
            throw new BadInputException(
                    name
                            + " is one of R's binary files; write the data with cmdstanr::write_stan_json or rstan::stan_rdump");
        }
        Source source = Source.decode(name, bytes);
        String lower = name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        String start = source.text()
                .substring(0, Math.min(source.text().length(), 4096))
                .stripLeading();
        if (lower.matches("(?s).*\\.(jsonl?|ndjson)")
                || JSON_START.matcher(start).lookingAt()) {
            return json(source);
        } else if (lower.endsWith(".r")
                || lower.endsWith(".rdump")
                || (!lower.endsWith("sv") && R_ASSIGNMENT.matcher(start).find())) {
            return new DataSet.Named(name, RDumpReader.read(source));
        }
        return new DataSet.Columns(CsvReader.read(source));
    }

    static DataSet.Part json(Source source) {
        Optional<DataSet.Columns> table = JsonTable.read(source).map(DataSet.Columns::new);
        if (table.isPresent() && !TUPLE_START.matcher(source.text()).lookingAt()) {
            return table.get();
        }
        DataSet.Named named = new DataSet.Named(source.name(), JsonReader.read(source));
        return table.isPresent() ? new DataSet.TuplesOrTable(named, table.get()) : named;
    }

    static BadInputException tooLarge(String name) {
        return new BadInputException(
                name + " unpacks to more than the limit of " + UNZIPPED_BYTES + " bytes; use Parquet");
    }

    private static byte[] unzip(String name, byte[] bytes) {
        try (InputStream stream = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
            // Counted first, so that a small file which unpacks to a huge one takes no memory.
            if (stream.skip(UNZIPPED_BYTES) == UNZIPPED_BYTES) {
                throw tooLarge(name);
            }
            try (InputStream again = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
                return again.readAllBytes();
            }
        } catch (IOException e) {
            throw new BadInputException(name + " is a damaged gzip file: " + e.getMessage(), e);
        }
    }

    private static boolean startsWith(byte[] bytes, String magic) {
        return new String(bytes, 0, Math.min(bytes.length, magic.length()), StandardCharsets.ISO_8859_1).equals(magic);
    }
}
