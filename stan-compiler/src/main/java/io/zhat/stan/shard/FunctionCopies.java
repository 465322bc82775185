package io.zhat.stan.shard;

import io.zhat.stan.shard.Part.Position;
import io.zhat.stan.shard.Part.Role;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.UserFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The user's functions, and a copy of one for each way in which it meets the rows. */
final class FunctionCopies {
    /** A recursion that changes a row's number would be copied without end. No other program comes near this. */
    private static final int MAX_COPIES = 500;

    record Copy(Callee.User callee, Role result) {}

    /** All that a copy depends on, besides its side. */
    record Use(int function, List<Role> roles, List<Optional<Position>> positions, boolean inData, boolean inRow) {}

    private final Split split;
    private final Map<Use, Context.Facts> facts;
    private final List<UserFunction> functions;
    private final Map<List<Object>, Callee.User> copies = new HashMap<>();

    FunctionCopies(Split split, List<UserFunction> originals, Map<Use, Context.Facts> facts) {
        this.split = split;
        this.facts = facts;
        functions = new ArrayList<>(originals);
    }

    List<UserFunction> all() {
        return List.copyOf(functions);
    }

    Copy of(Callee.User function, List<Part> arguments, Context caller, boolean inRow, Span place) {
        boolean meetsRows = false;
        for (Part argument : arguments) {
            if (argument.role() == Role.SUM) {
                throw argument.misused();
            }
            Position position = argument.position();
            meetsRows |= argument.isColumn() || (position != null && !position.isConstant());
        }
        // The term's copy of an _lp function must leave out what it adds to the rest.
        if (!meetsRows
                && !inRow
                && !(caller.side == Side.TERM && function.name().endsWith("_lp"))) {
            return new Copy(function, Role.PLAIN);
        }
        List<Optional<Position>> positions = new ArrayList<>();
        for (Part argument : arguments) {
            positions.add(Optional.ofNullable(meetsRows ? argument.position() : null));
        }
        Use use =
                new Use(function.index(), arguments.stream().map(Part::role).toList(), positions, caller.inData, inRow);
        Context.Facts known = facts.computeIfAbsent(use, unused -> new Context.Facts());
        List<Object> key = List.of(use, caller.side);
        Callee.User copy = copies.get(key);
        if (copy == null) {
            if (copies.size() == MAX_COPIES) {
                throw new NotShardable(place, function.name() + " goes through them by recursion");
            }
            UserFunction original = functions.get(function.index());
            copy = new Callee.User(function.name(), functions.size());
            copies.put(key, copy);
            functions.add(original);
            functions.set(
                    copy.index(), write(original, use, new Context(split, caller.side, known, original.slots(), true)));
        }
        return new Copy(copy, known.result);
    }

    private static UserFunction write(UserFunction original, Use use, Context context) {
        context.inData = use.inData();
        context.inRow = use.inRow();
        for (int i = 0; i < original.arguments().size(); i++) {
            Symbol argument = original.arguments().get(i);
            if (use.roles().get(i) == Role.COLUMN) {
                context.columns.add(argument);
            }
            use.positions().get(i).ifPresent(position -> context.positions.put(argument, position));
        }
        Statement body = context.statements.split(original.body());
        return new UserFunction(
                original.name(), original.result(), original.arguments(), body, context.slots(), original.span());
    }
}
