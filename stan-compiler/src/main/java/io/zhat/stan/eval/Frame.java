package io.zhat.stan.eval;

import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Value;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** The variables of the program's blocks or of one call, and the jumps out of its statements that are under way. */
final class Frame {
    private final @Nullable Value[] values;
    private final @Nullable Real[] declaredOn;
    private @Nullable IdentityHashMap<Expression, Integer> pins;

    /** The paths that have left the innermost loop, and its present iteration. */
    Real broken = Real.ZERO;

    Real continued = Real.ZERO;

    @Nullable
    Value result;
    /** Counts of jumps that are not yet over. A statement that adds none ends on the path on which it began. */
    int jumps;

    int returns;

    Frame(int slots) {
        values = new Value[slots];
        declaredOn = new Real[slots];
    }

    int slots() {
        return values.length;
    }

    /** Gives an index a fixed value, for a container of which a {@link Region} has only some items. */
    void pin(Expression index, int position) {
        if (pins == null) {
            pins = new IdentityHashMap<>();
        }
        pins.put(index, position);
    }

    @Nullable
    Integer pinned(Expression index) {
        return pins == null ? null : pins.get(index);
    }

    /** Returns a frame with the same values, which it may read but not change. */
    Frame share() {
        Frame shared = new Frame(values.length);
        System.arraycopy(values, 0, shared.values, 0, values.length);
        return shared;
    }

    void declare(Symbol symbol, Value value, Real path) {
        values[symbol.slot()] = value;
        declaredOn[symbol.slot()] = path;
    }

    void replace(Symbol symbol, Value value) {
        values[symbol.slot()] = value;
    }

    Value get(Symbol symbol) {
        Value value = values[symbol.slot()];
        if (value == null) {
            throw new Rejection(symbol.name() + " has no value yet; a size may depend on data only");
        }
        return value;
    }

    /** Returns whether the variable exists only where {@code path} is taken, so that its old value matters nowhere else. */
    boolean isLocalTo(Symbol symbol, Real path) {
        return path.isConstant() || path.equals(declaredOn[symbol.slot()]);
    }
}
