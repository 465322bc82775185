package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.model.Spelling;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides what each declared variable gets from the files and arguments. */
final class Binding {
    private static final int COLUMNS_SHOWN = 12;

    private final List<DataSet.Part> parts;
    private final List<Statement.Declare> declarations;
    private final String origins;
    private final Set<String> columnNames;
    private final Map<String, Datum> bound = new LinkedHashMap<>();
    private final List<Statement.Declare> tabular = new ArrayList<>();

    Binding(List<DataSet.Part> parts, String origins, List<Statement.Declare> declarations) {
        this.origins = origins;
        this.parts = parts;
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
        for (DataSet.Part part : parts) {
            if (part instanceof DataSet.Fallback fallback) {
                Map<String, Datum> earlier = fallback.earlier().data();
                names.stream().filter(earlier::containsKey).forEach(name -> bound.putIfAbsent(name, earlier.get(name)));
            }
        }
        declarations.stream()
                .filter(declaration -> !bound.containsKey(declaration.symbol().name()))
                .forEach(this::bindRest);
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
                bound.merge(name, datum, DataSet::either);
            }
        }
        if (bound.containsKey(name)) {
            return;
        }
        for (DataSet.Part part : parts) {
            if (part instanceof DataSet.Named named && named.data().containsKey(name)) {
                bound.merge(name, named.data().get(name), DataSet::either);
            } else if (part instanceof DataSet.Columns columns && rank == 1) {
                columns.table().find(name, columnNames).ifPresent(column -> {
                    bound.merge(name, column, DataSet::either);
                    tabular.add(declaration);
                });
            }
        }
    }

    private void inferSizes(Statement.Declare declaration) {
        Datum datum = Objects.requireNonNull(bound.get(declaration.symbol().name()));
        if (datum instanceof Datum.Unusable unusable) {
            // Now, or the size that it cannot give would be reported as missing.
            throw new SourceException(
                    declaration.span(),
                    "in " + datum.origin() + ", " + declaration.symbol().name() + unusable.problem());
        }
        int[] shape = ((Datum.Numbers) datum).shape;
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

    /** Deals with a variable that nothing gave. A table of one row may still hold a scalar. */
    private void bindRest(Statement.Declare declaration) {
        String name = declaration.symbol().name();
        if (declaration.symbol().type().rank() == 0) {
            tables().flatMap(table -> table.find(name, columnNames).stream())
                    .filter(column -> column instanceof Datum.Numbers numbers && numbers.values.length == 1)
                    .forEach(column -> bound.merge(name, column, DataSet::either));
        }
        String problem = absenceOf(declaration);
        if (bound.putIfAbsent(name, new Datum.Absent(origins, problem)) == null
                && tables().findAny().isPresent()) {
            // A size that this variable would have given is missing only for that reason.
            for (Expression size : declaration.sizes()) {
                if (size instanceof Expression.Read read
                        && bound.get(read.symbol().name()) instanceof Datum.Absent) {
                    throw new SourceException(declaration.span(), problem);
                }
            }
        }
    }

    private String absenceOf(Statement.Declare declaration) {
        String name = declaration.symbol().name();
        if (parts.isEmpty()) {
            return name + " is declared as data, but no --data is given";
        }
        List<String> headers =
                tables().flatMap(table -> table.headers().stream()).toList();
        List<String> unused = Stream.concat(
                        headers.stream(),
                        parts.stream()
                                .flatMap(part -> part instanceof DataSet.Named named
                                        ? named.data().keySet().stream()
                                        : Stream.empty()))
                .filter(other -> other.matches("[\\w .-]+")
                        && declarations.stream()
                                .noneMatch(declared -> declared.symbol().name().equals(other)))
                .toList();
        String advice = headers.isEmpty()
                ? ""
                : switch (declaration.symbol().type().rank()) {
                    case 0 -> "; give it as --data " + name + "=VALUE";
                    case 1 ->
                        "; the columns are "
                                + headers.stream()
                                        .limit(COLUMNS_SHOWN)
                                        .map(Numerals::quote)
                                        .collect(Collectors.joining(", "))
                                + (headers.size() > COLUMNS_SHOWN ? ", ..." : "");
                    default -> "; a matrix is filled from columns by --data " + name + "=table.csv:a,b";
                };
        return name + " is missing from " + origins + advice + Spelling.suggest(name, unused);
    }

    private Stream<Table> tables() {
        return parts.stream()
                .flatMap(part -> part instanceof DataSet.Columns columns ? Stream.of(columns.table()) : Stream.empty());
    }
}
