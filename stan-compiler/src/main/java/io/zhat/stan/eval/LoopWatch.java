package io.zhat.stan.eval;

import io.zhat.stan.eval.Uses.Effect;
import io.zhat.stan.source.Heap;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import io.zhat.task.Cancellation;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ends the run when a loop has gone on for too long, or sooner when it is certain never to end or not to fit. */
final class LoopWatch {
    /** A loop is looked at after this many iterations and after each doubling, so that looking costs nothing. */
    private static final int FIRST_LOOK = 1024;

    /** A look finds cycles up to this long, such as that of a bisection which swings between two integers. */
    private static final int LONGEST_CYCLE = 64;
    /** A {@code for} loop is looked at each time it has made this many more iterations. */
    static final int LONG_LOOP = 1 << 16;

    /** A node of a trace takes this much, and several times more by the time it is compiled. */
    private static final int NODE_BYTES = 20;

    private final Statement.While loop;
    private final Machine machine;
    private final Frame frame;
    private @Nullable List<double[]> earlier;

    LoopWatch(Statement.While loop, Machine machine, Frame frame) {
        this.loop = loop;
        this.machine = machine;
        this.frame = frame;
    }

    static void limit(int iterations, Expression condition, Machine machine) {
        if (iterations % LONG_LOOP == LONG_LOOP - 1) {
            Cancellation.check();
        }
        if (iterations >= machine.iterationLimit) {
            throw new SourceException(
                    condition.span(),
                    String.format(Locale.ROOT, "this loop has not ended after %,d iterations", iterations));
        }
    }

    /** Reports how far a loop is, and refuses it if its trace, which began with {@code nodesBefore}, cannot fit. */
    static void checkLongLoop(Statement.For loop, int done, long count, int nodesBefore, Machine machine) {
        if (machine.progress != null) {
            machine.progress.iterate(done, count);
        }
        if (machine.trace == null || loop.boundVaries()) {
            return;
        }
        double bytes = (double) NODE_BYTES * (machine.trace.nodes().size() - nodesBefore) / done * count;
        // After a branch, the iterations to come may be unlike those so far.
        if (!Heap.canHold(bytes) && !Uses.of(loop, machine.program).has(Effect.BRANCHES)) {
            throw Heap.tooSmall(
                    loop.to().span(),
                    String.format(Locale.ROOT, "compiling the %,d iterations of this loop", count),
                    bytes);
        }
    }

    /** Is called before each iteration, with the number of those that have run. */
    void check(int iterations) {
        limit(iterations, loop.condition(), machine);
        Span place = loop.condition().span();
        if (earlier != null) {
            int since = iterations - Integer.highestOneBit(iterations);
            List<double[]> state = state();
            if (state != null && Arrays.deepEquals(state.toArray(), earlier.toArray())) {
                throw new SourceException(
                        place,
                        "this loop never ends: " + (since == 1 ? "an iteration leaves" : since + " iterations leave")
                                + " every variable as it was");
            }
            earlier = since < LONGEST_CYCLE ? earlier : null;
        } else if (iterations >= FIRST_LOOK && Integer.bitCount(iterations) == 1) {
            Uses uses = Uses.of(loop, machine.program);
            if (uses.has(Effect.DRAWS) || uses.has(Effect.READS_TARGET)) {
                return;
            }
            if (hasNoWayOut(uses)) {
                throw new SourceException(place, "this loop never ends: its body changes nothing in its condition");
            }
            earlier = state();
        }
    }

    private boolean hasNoWayOut(Uses uses) {
        Uses body = Uses.of(loop.body(), machine.program);
        return !body.has(Effect.BREAKS)
                && !uses.has(Effect.RETURNS)
                && !uses.has(Effect.REJECTS)
                && !uses.has(Effect.SPEAKS)
                && Uses.read(loop.condition()).stream().noneMatch(new Footprint(loop, Set.of())::assigns);
    }

    /** Returns the values of the variables that the loop assigns, or null if a trace does not know them. */
    private @Nullable List<double[]> state() {
        Footprint footprint = new Footprint(loop, Set.of());
        List<Value> values = footprint.variables().stream()
                .filter(footprint::assigns)
                .map(frame::get)
                .toList();
        return machine.trace == null || values.stream().allMatch(Value::isConstant)
                ? values.stream().map(Value::toDoubles).toList()
                : null;
    }
}
