package io.zhat.stan.check;

import io.zhat.model.Spelling;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Leniency;
import io.zhat.stan.syntax.Name;
import io.zhat.stan.syntax.ParsedExpression;
import io.zhat.stan.syntax.ProgramBlock;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Type;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The variables that can be seen at a point of one frame. Stan lets no name hide another. */
final class Scope {
    /** A variable, where it was declared, and what it is if that forbids all assignment, such as "a loop variable". */
    record Entry(
            Symbol symbol,
            Span span,
            ProgramBlock section,
            @Nullable String fixedAs) {}

    private final Map<String, Entry> visible = new HashMap<>();
    private final Deque<String> order = new ArrayDeque<>();
    private final Leniency leniency;
    private int slots;

    Scope(Leniency leniency) {
        this.leniency = leniency;
    }

    int slots() {
        return slots;
    }

    Symbol declare(Name name, Type type, ProgramBlock section, @Nullable String fixedAs) {
        Entry earlier = visible.get(name.text());
        if (earlier != null) {
            throw new SourceException(
                    name.span(),
                    name.text() + " is already declared, on line "
                            + earlier.span().line());
        }
        if (name.text().endsWith("__")) {
            throw new SourceException(name.span(), "names that end in __ are reserved for the sampler's columns");
        }
        if (!Overloads.normalised(name.text()).equals(name.text())) {
            leniency.tolerate(name.span(), "only the name of a function may end in _lupdf or _lupmf");
        }
        Symbol symbol = new Symbol(name.text(), type, slots++);
        visible.put(name.text(), new Entry(symbol, name.span(), section, fixedAs));
        order.push(name.text());
        return symbol;
    }

    /** Returns a variable that the program cannot name. */
    Symbol temporary(String description, Type type) {
        return new Symbol(description, type, slots++);
    }

    boolean has(String name) {
        return visible.containsKey(name);
    }

    Entry find(ParsedExpression.Variable variable) {
        Entry entry = visible.get(variable.name());
        if (entry == null) {
            String advice = variable.name().equals("lp__")
                    ? "; write target += or target()"
                    : Spelling.suggest(variable.name(), visible.keySet());
            throw new SourceException(variable.span(), variable.name() + " is not declared" + advice);
        }
        return entry;
    }

    /** Checks something whose variables end with it. */
    <T> T within(Supplier<T> check) {
        int outer = order.size();
        T result = check.get();
        while (order.size() > outer) {
            visible.remove(order.pop());
        }
        return result;
    }
}
