package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Spelling;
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

/** Decides what each declared variable gets from the files and arguments. */
final class Binding {
    private final List<DataSet.Part> parts;
    private final List<Statement.Declare> declarations;
    private final Set<String> columnNames;
    private final Map<String, Datum> bound = new LinkedHashMap<>();
    private final List<Statement.Declare> tabular = new ArrayList<>();

    Binding(List<DataSet.Part> parts, List<Statement.Declare> declarations) {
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
                throw new BadInputException("--data gives " + given.name() + ", but the data block does not declare it"
                        + Spelling.suggest(given.name(), names));
            }
        }
        declarations.forEach(this::bind);
        tabular.forEach(this::inferSizes);
        declarations.stream()
                .filter(declaration -> !bound.containsKey(declaration.symbol().name()))
                .forEach(this::bindRest);
        return bound;
    }

    private void bind(Statement.Declare declaration) {
        String name = declaration.symbol().name();
        int rank = declaration.symbol().type().rank();
        for (DataSet.Part part : parts) {
            if (part instanceof DataSet.Given given && given.name().equals(name)) {
                Datum datum = given.datum();
                if (given.tabular()) {
                    tabular.add(declaration);
                    if (rank == 1 && datum instanceof Datum.Numbers numbers && numbers.shape[1] == 1) {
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
                bound.putIfAbsent(size.symbol().name(), new Datum.Numbers(datum.origin(), new double[] {shape[axis]}));
            }
        }
    }

    /** Deals with a variable that nothing gave: a table of one row may hold it, and otherwise the cause is reported. */
    private void bindRest(Statement.Declare declaration) {
        String name = declaration.symbol().name();
        int rank = declaration.symbol().type().rank();
        for (DataSet.Part part : parts) {
            if (part instanceof DataSet.Columns columns) {
                Table table = columns.table();
                if (rank == 0) {
                    table.find(name, columnNames)
                            .filter(column -> column instanceof Datum.Numbers numbers && numbers.values.length == 1)
                            .ifPresent(column -> bound.merge(name, column, DataSet::either));
                }
            }
        }
    }
}
