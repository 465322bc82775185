package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.model.Spelling;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides what each declared variable gets from the files and arguments. */
final class Binding {

    private final List<DataSet.Part> parts;
    private final List<Statement.Declare> declarations;
    private final String origins;
    private final Set<String> columnNames;
    private final Map<String, Datum> bound = new LinkedHashMap<>();
    private final List<Statement.Declare> tabular = new ArrayList<>();
    private final DataSet.Named earlier;

    Binding(List<DataSet.Part> parts, String origins, List<Statement.Declare> declarations) {
        this.origins = origins;

        this.parts = parts.stream()
                .map(part -> part instanceof DataSet.TuplesOrTable both ? both.asDeclaredIn(declarations) : part)
                .toList();
        earlier = parts.stream()
                .flatMap(part ->
                        part instanceof DataSet.Fallback fallback ? Stream.of(fallback.earlier()) : Stream.empty())
                .findFirst()
                .orElse(new DataSet.Named("", Map.of()));
        this.declarations = declarations;
        columnNames = declarations.stream()
                .map(Statement.Declare::symbol)
                .filter(symbol -> symbol.type().rank() == 1)
                .map(Symbol::name)
                .collect(Collectors.toSet());
    }

    Map<String, Datum> bind() {
        List<String> names = declarations.stream()
                .map(declaration -> declaration.symbol().name())
                .toList();
        for (DataSet.Part part : parts) {
            if (part instanceof DataSet.Given given && !names.contains(given.name())) {
                throw new BadInputException(given.name() + " is given as data, but the data block does not declare it"
                        + Spelling.suggest(given.name(), names));
            }
        }
        declarations.forEach(this::bind);
        tabular.forEach(this::inferSizes);
        declarations.stream().filter(declaration -> !isBound(declaration)).forEach(this::bindFromSingleRow);
        declarations.stream().filter(this::showsSizes).forEach(this::inferSizes);
        new LabelNumbering(declarations, bound, earlier, tables().toList()).number();
        declarations.stream().filter(declaration -> !isBound(declaration)).forEach(this::bindRest);
        // A single file that fills nothing leaves every variable missing, which says more.
        if (parts.size() > 1 && !names.isEmpty()) {
            parts.forEach(part -> requireUse(part, names));
        }
        Map<String, Datum> inOrder = new LinkedHashMap<>();
        names.forEach(name -> inOrder.put(name, Objects.requireNonNull(bound.get(name))));
        return inOrder;
    }

    private void bind(Statement.Declare declaration) {
        String name = declaration.symbol().name();
        int rank = declaration.symbol().type().rank();
        for (DataSet.Part part : parts) {
            if (part instanceof DataSet.Given given && given.name().equals(name)) {
                Datum datum = given.datum();
                if (given.tabular()) {
                    tabular.add(declaration);
                    if (rank == 1
                            && datum instanceof Datum.Numbers numbers
                            && numbers.shape.length == 2
                            && numbers.shape[1] == 1) {
                        datum = new Datum.Numbers(datum.origin(), numbers.values, numbers.values.length);
                    }
                }
                bound.merge(name, fitted(datum, declaration), DataSet::either);
            }
        }
        if (bound.containsKey(name)) {
            return;
        }
        for (DataSet.Part part : parts) {
            if (part instanceof DataSet.Named named && named.data().containsKey(name)) {
                bound.merge(name, fitted(named.data().get(name), declaration), DataSet::either);
            } else if (part instanceof DataSet.Columns columns && rank == 1) {
                columns.table().find(name, columnNames).ifPresent(column -> {
                    bound.merge(name, fitted(column, declaration), DataSet::either);
                    tabular.add(declaration);
                });
            }
        }
    }

    private static Datum fitted(Datum datum, Statement.Declare declaration) {
        return datum instanceof Datum.Text text && !LabelNumbering.canFill(text, declaration)
                ? text.asUnusable()
                : datum;
    }

    private boolean isBound(Statement.Declare declaration) {
        return bound.containsKey(declaration.symbol().name());
    }

    /** Returns the value of an expression that is a number, or a variable that the data give. */
    static OptionalDouble valueOf(@Nullable Expression expression, Map<String, Datum> data) {
        if (expression instanceof Expression.Read read
                && data.get(read.symbol().name()) instanceof Datum.Numbers numbers
                && numbers.values.length == 1) {
            return OptionalDouble.of(numbers.values[0]);
        }
        return expression instanceof Expression.Literal literal
                ? OptionalDouble.of(literal.value())
                : OptionalDouble.empty();
    }

    /** A list in JSON or R gives its sizes too, unless it is empty or stands for a container of other axes. */
    private boolean showsSizes(Statement.Declare declaration) {
        Datum datum = bound.get(declaration.symbol().name());
        boolean lacksSize = declaration.sizes().stream()
                .anyMatch(size -> size instanceof Expression.Read read
                        && !bound.containsKey(read.symbol().name()));
        return lacksSize
                && (datum instanceof Datum.Numbers numbers
                        ? numbers.values.length > 0
                                && numbers.shape.length >= declaration.sizes().size()
                        : datum instanceof Datum.Text || datum instanceof Datum.Unusable);
    }

    private void inferSizes(Statement.Declare declaration) {
        Datum datum = Objects.requireNonNull(bound.get(declaration.symbol().name()));
        if (datum instanceof Datum.Unusable unusable) {
            // Now, or the size that it cannot give would be reported as missing.
            throw new SourceException(
                    declaration.span(),
                    "in " + datum.origin() + ", " + declaration.symbol().name() + unusable.problem());
        }
        int[] shape =
                datum instanceof Datum.Text text ? new int[] {text.cells().size()} : ((Datum.Numbers) datum).shape;
        for (int axis = 0; axis < Math.min(shape.length, declaration.sizes().size()); axis++) {
            if (declaration.sizes().get(axis) instanceof Expression.Read size) {
                if (shape[axis] == 0 && !bound.containsKey(size.symbol().name())) {
                    throw new SourceException(
                            declaration.span(),
                            datum.origin() + " has no rows; if that is meant, add --data "
                                    + size.symbol().name() + "=0");
                }
                bound.putIfAbsent(size.symbol().name(), new Datum.Numbers(datum.origin(), new double[] {shape[axis]}));
            }
        }
    }

    /** A table of one row may hold a scalar. */
    private void bindFromSingleRow(Statement.Declare declaration) {
        String name = declaration.symbol().name();
        if (declaration.symbol().type().rank() == 0) {
            tables().flatMap(table -> table.find(name, columnNames).stream())
                    .filter(column -> column instanceof Datum.Numbers numbers && numbers.values.length == 1)
                    .forEach(column -> bound.merge(name, column, DataSet::either));
        }
    }

    /** Deals with a variable that nothing gave. An earlier run's value stands in, unless its size has changed since. */
    private void bindRest(Statement.Declare declaration) {
        String name = declaration.symbol().name();
        Datum old = earlier.data().get(name);
        if (old != null && !(old instanceof Datum.Absent)) {
            bound.put(
                    name,
                    changedSize(declaration)
                            .<Datum>map(size -> new Datum.Absent(
                                    origins,
                                    "the new data change " + size + ", so " + name + " cannot be taken from "
                                            + earlier.origin() + Spelling.suggest(name, unusedNames())))
                            .orElse(old));
            return;
        }
        String problem = absenceOf(declaration);
        if (bound.putIfAbsent(name, new Datum.Absent(origins, problem)) == null
                && tables().findAny().isPresent()) {
            // A size or a count of labels that this variable would have given is missing only for that reason.
            for (Expression size : Stream.concat(
                            declaration.sizes().stream(),
                            Stream.ofNullable(declaration.constraint().upper()))
                    .toList()) {
                if (size instanceof Expression.Read read
                        && bound.get(read.symbol().name()) instanceof Datum.Absent) {
                    throw new SourceException(declaration.span(), problem);
                }
            }
        }
    }

    private Optional<String> changedSize(Statement.Declare declaration) {
        List<String> read = new ArrayList<>();
        declaration
                .sizes()
                .forEach(size -> Tree.walk(size, inner -> {
                    if (inner instanceof Expression.Read variable) {
                        read.add(variable.symbol().name());
                    }
                }));
        return read.stream()
                .filter(name -> earlier.data().containsKey(name))
                .filter(name ->
                        !DataSet.areEqual(bound.get(name), earlier.data().get(name)))
                .findFirst();
    }

    /** Refuses a file that fills nothing. Whatever it was meant to change would otherwise stay as it is. */
    private void requireUse(DataSet.Part part, List<String> declared) {
        List<String> offered = namesIn(part);
        boolean used = part instanceof DataSet.Columns columns
                ? declarations.stream().anyMatch(declaration -> canFill(columns.table(), declaration))
                        || parts.stream()
                                .anyMatch(other -> other instanceof DataSet.Given
                                        && other.origin().equals(part.origin()))
                : offered.stream().anyMatch(declared::contains);
        if (!used && !offered.isEmpty()) {
            throw new BadInputException(part.origin() + " fills none of the model's data, which are "
                    + String.join(", ", declared)
                    + (part instanceof DataSet.Columns ? ". Its columns are " : ". Its variables are ")
                    + Numerals.quoteSome(offered)
                    + offered.stream()
                            .map(name -> Spelling.suggest(name, declared))
                            .filter(suggestion -> !suggestion.isEmpty())
                            .findFirst()
                            .orElse(""));
        }
    }

    private boolean canFill(Table table, Statement.Declare declaration) {
        int rank = declaration.symbol().type().rank();
        return table.find(declaration.symbol().name(), columnNames)
                .filter(column -> rank == 1
                        || (rank == 0 && column instanceof Datum.Numbers numbers && numbers.values.length == 1))
                .isPresent();
    }

    private static List<String> namesIn(DataSet.Part part) {
        return part instanceof DataSet.Columns columns
                ? columns.table().headers()
                : part instanceof DataSet.Named named ? List.copyOf(named.data().keySet()) : List.of();
    }

    private List<String> unusedNames() {
        return parts.stream()
                .flatMap(part -> namesIn(part).stream())
                .filter(other -> other.matches("[\\w .-]+")
                        && declarations.stream()
                                .noneMatch(declared -> declared.symbol().name().equals(other)))
                .toList();
    }

    private String absenceOf(Statement.Declare declaration) {
        String name = declaration.symbol().name();
        if (parts.isEmpty()) {
            return name + " is declared as data, but no --data is given";
        }
        List<String> headers =
                tables().flatMap(table -> table.headers().stream()).toList();
        String advice = headers.isEmpty()
                ? ""
                : switch (declaration.symbol().type().rank()) {
                    case 0 -> "; give it as --data " + name + "=VALUE";
                    case 1 -> "; the columns are " + Numerals.quoteSome(headers);
                    default -> "; a matrix is filled from columns by --data " + name + "=table.csv:a,b";
                };
        return name + " is missing from " + origins + advice + Spelling.suggest(name, unusedNames());
    }

    private Stream<Table> tables() {
        return parts.stream()
                .flatMap(part -> part instanceof DataSet.Columns columns ? Stream.of(columns.table()) : Stream.empty());
    }
}
