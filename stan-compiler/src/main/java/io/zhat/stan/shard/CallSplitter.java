package io.zhat.stan.shard;

import io.zhat.stan.function.Builtin;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.shard.Part.Position;
import io.zhat.stan.shard.Part.Role;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the role of one call, and writes it for one side. */
final class CallSplitter {
    private static final Set<String> STATISTICS = Set.of("mean", "variance", "sd", "min", "max");
    private static final Map<String, Integer> SIGNS = Map.of("operator+", 1, "add", 1, "operator-", -1, "subtract", -1);

    private final Context context;
    private final Expression.Invocation call;
    private final String name;
    private final List<Part> arguments;

    CallSplitter(Context context, Expression.Invocation call) {
        this.context = context;
        this.call = call;
        name = call.callee().name();
        arguments = new ArrayList<>(
                call.arguments().stream().map(context.expressions::split).toList());
        if (context.side == Side.TERM && !context.inData && (name.endsWith("_lpdf") || name.endsWith("_lpmf"))) {
            arguments.set(0, observed(arguments.get(0)));
        }
    }

    private Part observed(Part variate) {
        if (!variate.type().isReal() || !(variate.isColumn() || context.inRow)) {
            return variate;
        }
        RowTrace trace = context.split.trace;
        Expression given = variate.expression();
        return new Part(
                Synthetic.call(given.type(), given.span(), List.of(given), call -> trace.observe(call.value(0))),
                variate.role(),
                variate.position());
    }

    Part split() {
        if (name.endsWith("_rng")) {
            throw new NotShardable(call.span(), "the transformed data draw random numbers");
        } else if (call.callee() instanceof Callee.User function) {
            return user(function, arguments);
        } else if (arguments.stream().anyMatch(argument -> argument.role() == Role.SUM)) {
            return linear();
        }
        return arguments.stream().anyMatch(Part::isColumn) ? ofColumns() : ofPlain();
    }

    private Part ofPlain() {
        int size = RowFunctions.sizeArgument(name, arguments);
        if (size >= 0 && arguments.get(size).isAt(Position.LAST)) {
            List<Expression> given = new ArrayList<>(Part.expressions(arguments));
            given.set(size, Synthetic.integer(context.side.rows, call.span()));
            return new Part(Synthetic.withArguments(call, given), Role.COLUMN);
        }
        Integer sign = SIGNS.get(name);
        Position left = arguments.size() == 2 ? arguments.get(0).position() : null;
        Position right = arguments.size() == 2 ? arguments.get(1).position() : null;
        return new Part(
                context.inRow ? ofOneRow() : unchanged(),
                Role.PLAIN,
                sign == null || left == null || right == null ? null : left.plus(sign, right));
    }

    private Part ofColumns() {
        Part first = arguments.get(0);
        Callee.User callback = ((Callee.BuiltIn) call.callee())
                .callbacks().stream().findFirst().orElse(null);
        if (RowFunctions.countsRows(name, first.type())) {
            return count();
        } else if (name.equals("cols")) {
            return Part.plain(unchanged());
        } else if (name.equals("row") && arguments.get(1).isAt(Position.PRESENT)) {
            return Part.plain(
                    Synthetic.withArguments(call, List.of(first.expression(), Synthetic.integer(1, call.span()))));
        } else if (callback != null && name.startsWith("reduce_sum") && first.isColumn()) {
            Part start = new Part(Synthetic.integer(1, call.span()), Role.PLAIN, Position.FIRST);
            List<Part> slice = new ArrayList<>(List.of(first, start, count()));
            slice.addAll(arguments.subList(2, arguments.size()));
            return user(callback, slice);
        } else if (callback != null && name.equals("map_rect") && isJobPerRow()) {
            return sum(jobs(callback));
        } else if (call.type().isReal() && RowFunctions.mapsRows(name, arguments, call.type())) {
            return new Part(unchanged(), Role.COLUMN);
        }
        boolean statistic = STATISTICS.contains(name) && arguments.size() == 1;
        if (!statistic && !RowFunctions.sumsRows(name, arguments, call.type())) {
            throw new NotShardable(
                    call.span(),
                    (name.startsWith("operator") ? "this operation" : name)
                            + " joins the rows in another way than by a sum");
        }
        Optional<Symbol> early = context.split.hoist(call, context);
        if (early.isPresent()) {
            return Part.plain(new Expression.Read(early.get(), call.span()));
        }
        return statistic ? statistic() : sum(ofOneRow());
    }

    private Part count() {
        return new Part(Synthetic.integer(context.split.rows, call.span()), Role.PLAIN, Position.LAST);
    }

    /** Returns the sum over all rows of {@code share}, which is the call on one of them. */
    private Part sum(Expression.Invocation share) {
        requireOutsideRow();
        if (context.inData) {
            Builtin ofRow = ((Callee.BuiltIn) share.callee()).overload().body();
            Totals.Cursor totals = context.split.totals(context.side);
            return Part.plain(Synthetic.call(
                    call.type(),
                    call.span(),
                    share.arguments(),
                    given -> Value.of(totals.next(
                            Total.SUM, call.span(), () -> ofRow.apply(given).real()))));
        }
        return new Part(
                context.side == Side.TERM ? share : Synthetic.zero(call.type(), call.span(), share.arguments()),
                Role.SUM);
    }

    private Part statistic() {
        requireOutsideRow();
        long rows = context.split.rows;
        List<Expression> column = Part.expressions(arguments);
        if (context.inData) {
            Totals.Cursor totals = context.split.totals(context.side);
            return Part.plain(Synthetic.call(
                    call.type(),
                    call.span(),
                    column,
                    given -> Value.of(totals.statistic(name, given.value(0), rows, call.span()))));
        } else if (!name.equals("mean")) {
            throw new NotShardable(call.span(), name + " of the rows is taken of more than the data");
        }
        return sum(Synthetic.call(
                Type.REAL,
                call.span(),
                column,
                given -> Value.of(Reductions.mean(given.value(0)).over((double) rows))));
    }

    private void requireOutsideRow() {
        if (context.inRow) {
            throw new NotShardable(
                    call.span(), "each row's term uses all rows here; compute this once, in the transformed data");
        }
    }

    private boolean isJobPerRow() {
        return !context.inData
                && arguments.get(0).isPlain()
                && arguments.stream().skip(1).allMatch(Part::isColumn);
    }

    /** The results of the jobs may differ in size, so they are no column. Their sum is all that can be used. */
    private Expression.Invocation jobs(Callee.User job) {
        if (context.side == Side.REST) {
            return unchanged();
        }
        Callee.User copy = context.split
                .copies
                .of(job, Collections.nCopies(arguments.size(), arguments.get(0)), context, true, call.span())
                .callee();
        Callee.BuiltIn map = new Callee.BuiltIn(((Callee.BuiltIn) call.callee()).overload(), List.of(copy));
        return new Expression.Invocation(map, Part.expressions(arguments), call.type(), call.span());
    }

    private Part linear() {
        Part first = arguments.get(0);
        Part last = arguments.get(arguments.size() - 1);
        if (call.type().isScalar() && (SIGNS.containsKey(name) || name.equals("sum"))) {
            return new Part(
                    Synthetic.withArguments(
                            call, arguments.stream().map(context::asSum).toList()),
                    Role.SUM);
        }
        boolean scaled = name.equals("operator*")
                ? first.isPlain() || last.isPlain()
                : name.equals("operator/") && last.isPlain() && call.type().equals(Type.REAL);
        if (!scaled || !first.type().isScalar() || !last.type().isScalar()) {
            throw arguments.stream()
                    .filter(argument -> argument.role() == Role.SUM)
                    .findFirst()
                    .orElseThrow()
                    .misused();
        }
        return new Part(unchanged(), Role.SUM);
    }

    private Part user(Callee.User function, List<Part> given) {
        FunctionCopies.Copy copy = context.split.copies.of(function, given, context, context.inRow, call.span());
        // The copy knows by itself which of its arguments is the present row.
        List<Expression> passed = given.stream()
                .map(part -> part.position() != null && part.position().rows() != 0
                        ? Synthetic.integer(1, call.span())
                        : part.expression())
                .toList();
        return new Part(new Expression.Invocation(copy.callee(), passed, call.type(), call.span()), copy.result());
    }

    private Expression.Invocation ofOneRow() {
        return RowFunctions.categories(name)
                .map(categories -> context.split.gather.byCategory(unchanged(), categories))
                .orElseGet(this::unchanged);
    }

    private Expression.Invocation unchanged() {
        return Synthetic.withArguments(call, Part.expressions(arguments));
    }
}
