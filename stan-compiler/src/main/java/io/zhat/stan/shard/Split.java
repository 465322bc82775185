package io.zhat.stan.shard;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import io.zhat.stan.shard.Part.Position;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A program as two: the rest, and the term of one row. Each is to be bound once, since they count their totals. */
final class Split {
    private static final Op IS_INTEGER = Op.of("is_integer", (a, b, c) -> a == (int) a ? 1 : 0, Op.FLAT);

    final long rows;
    final RowTrace trace = new RowTrace();
    final Gather gather = new Gather(trace);
    final FunctionCopies copies;

    private final Program program;
    private final Symbol count;
    private final Totals.Cursor restTotals;
    private final Totals.Cursor termTotals;
    private final Set<Symbol> data = new HashSet<>();
    private final Set<Symbol> transformedData = new HashSet<>();
    private final IdentityHashMap<Expression, Symbol> hoisted = new IdentityHashMap<>();
    private final Blocks rest;
    private final Blocks term;
    private int slots;

    /** The blocks of one side. */
    private final class Blocks {
        final Context context;
        final List<Statement.Declare> shared = new ArrayList<>();
        final List<Statement.Declare> columns = new ArrayList<>();
        final List<Statement.Declare> parameters = new ArrayList<>();
        final List<Statement> totalsOfData = new ArrayList<>();
        final List<Statement> dataChecks = new ArrayList<>();
        final List<Statement> transformed = new ArrayList<>();
        final List<Statement> totalsOfTransformed = new ArrayList<>();
        final List<Statement> transformedParameters = new ArrayList<>();
        final List<Statement> model = new ArrayList<>();

        /** Whether the data block is being written, where a total has no statement to stand in. */
        boolean inDeclarations;

        Blocks(Side side, Context.Facts facts) {
            context = new Context(Split.this, side, facts, 0, false);
            context.positions.put(count, Position.LAST);
        }

        void write() {
            context.inData = true;
            inDeclarations = true;
            program.data().forEach(this::writeData);
            inDeclarations = false;
            transformed.addAll(block(program.transformedData()));
            context.inData = false;
            for (Statement.Declare parameter : program.parameters()) {
                if (parameter.sizes().stream()
                        .anyMatch(size -> context.expressions.split(size).isAt(Position.LAST))) {
                    throw new NotShardable(
                            parameter.span(), parameter.symbol().name() + " has a parameter for each row");
                }
                parameters.add(context.statements.declare(parameter));
            }
            transformedParameters.addAll(block(program.transformedParameters()));
            model.addAll(context.statements.split(program.model()));
        }

        List<Statement> allTransformedData() {
            return joined(totalsOfData, dataChecks, transformed, totalsOfTransformed);
        }

        private void writeData(Statement.Declare given) {
            for (Expression size : given.sizes()) {
                if (readsColumn(size)) {
                    throw new NotShardable(size.span(), "this size of the data is computed from them; give it as data");
                }
            }
            Statement.Declare declaration = context.statements.declare(given);
            if (context.columns.contains(given.symbol())) {
                columns.add(Synthetic.unconstrained(declaration));
                if (context.side == Side.TERM) {
                    dataChecks.add(checkIntegers(declaration));
                    dataChecks.add(Synthetic.check(declaration, true));
                }
            } else if (Tree.expressions(given).stream().anyMatch(this::readsColumn)) {
                if (given.symbol().type().isTuple()) {
                    throw new NotShardable(given.span(), "a bound within this tuple is computed from them");
                }
                shared.add(Synthetic.unconstrained(declaration));
                dataChecks.add(Synthetic.check(declaration, false));
            } else {
                shared.add(declaration);
            }
        }

        private boolean readsColumn(Expression expression) {
            return Mentions.reads(expression).stream().anyMatch(context.columns::contains);
        }

        /** The term's blocks become parts of its model, where no constraint is checked unless a statement does so. */
        private List<Statement> block(List<Statement> statements) {
            List<Statement> written = context.statements.split(statements);
            for (Statement statement : List.copyOf(written)) {
                if (context.side == Side.TERM
                        && statement instanceof Statement.Declare declaration
                        && context.columns.contains(declaration.symbol())
                        && !declaration.constraint().equals(Constraint.NONE)) {
                    written.add(Synthetic.check(declaration, true));
                }
            }
            return written;
        }
    }

    private Split(
            Program program,
            Symbol count,
            long rows,
            double[] totals,
            Context.Facts facts,
            Map<FunctionCopies.Use, Context.Facts> ofFunctions) {
        this.program = program;
        this.count = count;
        this.rows = rows;
        slots = program.slots();
        restTotals = new Totals.Cursor(totals, Side.REST);
        termTotals = new Totals.Cursor(totals, Side.TERM);
        copies = new FunctionCopies(this, program.functions(), ofFunctions);
        program.data().forEach(declaration -> data.add(declaration.symbol()));
        transformedData.addAll(data);
        for (Statement statement : program.transformedData()) {
            if (statement instanceof Statement.Declare declaration) {
                transformedData.add(declaration.symbol());
            }
        }
        term = new Blocks(Side.TERM, facts);
        rest = new Blocks(Side.REST, facts);
    }

    /**
     * Splits a program whose data variable {@code count} is the number of rows.
     *
     * @throws NotShardable if it is no sum over them
     */
    static Split of(Program program, Symbol count, long rows, double[] totals) {
        Context.Facts facts = new Context.Facts();
        Map<FunctionCopies.Use, Context.Facts> ofFunctions = new HashMap<>();
        for (int known = 0; ; ) {
            Split split = new Split(program, count, rows, totals, facts, ofFunctions);
            split.term.write();
            split.rest.write();
            int now = facts.size()
                    + ofFunctions.values().stream()
                            .mapToInt(Context.Facts::size)
                            .sum();
            if (now == known) {
                return split;
            }
            known = now;
        }
    }

    int newSlot() {
        return slots++;
    }

    Totals.Cursor totals(Side side) {
        return side == Side.REST ? restTotals : termTotals;
    }

    /** Moves a total of the data alone, such as the mean in a prior, to the transformed data, and returns its name. */
    Optional<Symbol> hoist(Expression.Invocation total, Context place) {
        Blocks blocks = place.side == Side.REST ? rest : term;
        boolean ofData = data.containsAll(Mentions.reads(total));
        // A total may not move within the transformed data past an assignment to what it reads.
        boolean movable = ofData || (!place.inData && transformedData.containsAll(Mentions.reads(total)));
        boolean inPlace = place.inData && !place.inRow && !blocks.inDeclarations;
        boolean isDensity = total.callee().name().matches(".*_l(pdf|pmf|cdf|ccdf)");
        if (place.inFunction || !movable || inPlace || isDensity || Mentions.any(total, Split::callsUser)) {
            return Optional.empty();
        }
        Symbol symbol = hoisted.get(total);
        if (symbol == null) {
            symbol = place.newSymbol(total.span().text(), total.type());
            hoisted.put(total, symbol);
            // For both sides at once, since the rest never looks into a loop over the rows.
            for (Blocks side : List.of(term, rest)) {
                Context early = new Context(this, side.context.side, place.facts, 0, true);
                early.inData = true;
                early.columns.addAll(place.columns);
                early.positions.putAll(place.positions);
                (ofData ? side.totalsOfData : side.totalsOfTransformed)
                        .addAll(Synthetic.define(symbol, early.expressions.plain(total)));
            }
        }
        return Optional.of(symbol);
    }

    /** Returns the declarations of the data that have an item for each row, with one row. */
    List<Statement.Declare> columns() {
        return term.columns;
    }

    /** Returns the program without its rows. It reads the data that are no columns. */
    Program rest() {
        GeneratedQuantities generated = generated();
        // A declaration within braces is not reported.
        List<Statement> transformed = rest.transformedParameters.stream()
                .map(statement -> statement instanceof Statement.Declare declaration
                                && generated.ofRows().contains(declaration.symbol())
                        ? new Statement.Block(List.of(statement), statement.span())
                        : statement)
                .toList();
        return program(
                joined(rest.columns, rest.allTransformedData()),
                rest.parameters,
                transformed,
                rest.model,
                generated.kept());
    }

    /** Returns the variables that the rest cannot report, since they depend on the rows. */
    Set<Symbol> unreported() {
        return generated().ofRows();
    }

    /** Returns a program whose target is the term of one row, and whose last parameters are the cells of that row. */
    Program term() {
        return withRow(
                joined(rest.columns, rest.allTransformedData()),
                rest.parameters,
                joined(term.allTransformedData(), term.transformedParameters, term.model));
    }

    /** Returns a program that runs the transformed data on one row, whose cells are its only parameters. */
    Program transformedData() {
        return withRow(List.of(), List.of(), term.allTransformedData());
    }

    private Program withRow(List<Statement> transformed, List<Statement.Declare> parameters, List<Statement> body) {
        List<Statement.Declare> inputs = new ArrayList<>(parameters);
        List<Expression> cells = new ArrayList<>();
        for (Statement.Declare column : term.columns) {
            Symbol symbol = column.symbol();
            // As an array, whose coordinates are in the order of its elements.
            Symbol array =
                    new Symbol(symbol.name(), Type.REAL.array(symbol.type().rank()), symbol.slot());
            inputs.add(new Statement.Declare(array, column.sizes(), Constraint.NONE, List.of(), column.span()));
            cells.add(new Expression.Read(symbol, column.span()));
        }
        Span span = program.data().get(0).span();
        Symbol row = new Symbol("row", Type.REAL, newSlot());
        inputs.add(new Statement.Declare(row, List.of(), Constraint.NONE, List.of(), span));
        cells.add(0, new Expression.Read(row, span));
        Statement begin = Synthetic.perform(span, cells, call -> {
            termTotals.rewind();
            trace.begin(
                    call.real(0),
                    call.arguments().stream().mapToInt(Value::size).sum() - 1);
        });
        return program(transformed, inputs, List.of(), joined(List.of(begin), body), List.of());
    }

    private Program program(
            List<Statement> transformed,
            List<Statement.Declare> parameters,
            List<Statement> transformedParameters,
            List<Statement> model,
            List<Statement> generated) {
        return new Program(
                copies.all(),
                rest.shared,
                transformed,
                parameters,
                transformedParameters,
                model,
                generated,
                slots,
                program.warnings());
    }

    private GeneratedQuantities generated() {
        Context context = term.context;
        Set<Symbol> ofRows = new HashSet<>(context.columns);
        ofRows.addAll(context.facts.sums);
        ofRows.addAll(context.facts.scratch.keySet());
        Set<Symbol> counts = context.positions.keySet().stream()
                .filter(symbol ->
                        !Objects.requireNonNull(context.positions.get(symbol)).isConstant())
                .collect(Collectors.toSet());
        return GeneratedQuantities.of(program.generatedQuantities(), ofRows, counts);
    }

    private static Statement checkIntegers(Statement.Declare column) {
        Symbol symbol = column.symbol();
        if (symbol.type().base() != Type.Base.INT) {
            return Synthetic.nothing(column.span());
        }
        return Synthetic.perform(column.span(), List.of(new Expression.Read(symbol, column.span())), call -> {
            for (Real cell : call.value(0).toReals()) {
                Checks.require(
                        Real.apply(IS_INTEGER, cell), () -> symbol.name() + " is " + cell + ", but must be an integer");
            }
        });
    }

    private static boolean callsUser(Expression expression) {
        return expression instanceof Expression.Invocation call && call.callee() instanceof Callee.User;
    }

    @SafeVarargs
    private static List<Statement> joined(List<? extends Statement>... lists) {
        List<Statement> all = new ArrayList<>();
        for (List<? extends Statement> list : lists) {
            all.addAll(list);
        }
        return all;
    }
}
