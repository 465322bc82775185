package io.zhat.stan.eval;

import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.value.Value;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses, for one trace, the statements that become a {@link Region}: the innermost that need the value of a number
 * which depends on the parameters. A {@code while} can become one between two iterations. Any other statement is marked
 * when it meets {@link NotKnown}, and the trace starts again.
 */
final class Regions {
    /** Up to this size, handing a value to an operator costs less than the operator's call. */
    private static final int TINY = 32;

    /** Up to this size, it costs less than the first few steps of a loop. */
    private static final int SMALL = 256;

    /**
     * The outputs that one place may add to the trace in all, which take some 50 MB to compile. Beyond it the loop around
     * the place is one region, or else a vector that each row updates would cost the square of the rows.
     */
    private static final long BUDGET = 1 << 18;

    // An input is no node of its own. A constant costs only a little time, since equal ones are shared.
    private static final double INPUTS_PER_OUTPUT = 8;
    private static final double CONSTANTS_PER_OUTPUT = 256;

    /** Regions within regions, which only a recursion can make deeper than this. */
    private static final int DEEPEST = 3;

    final RegionCache cache;
    final int depth;

    /** The loops that are under way. */
    int loops;

    private final Set<Statement> marked;
    private final IdentityHashMap<Object, Double> spent = new IdentityHashMap<>();
    private final IdentityHashMap<Statement, Value> largeVariable = new IdentityHashMap<>();

    // While NotKnown passes through the statements: the one to mark, and the outermost so far that could be marked.
    private Predicate<Statement> wanted = statement -> true;
    private @Nullable Statement candidate;
    private boolean found;

    Regions(RegionCache cache, int depth) {
        this(cache, depth, Collections.newSetFromMap(new IdentityHashMap<>()));
    }

    private Regions(RegionCache cache, int depth, Set<Statement> marked) {
        this.cache = cache;
        this.depth = depth;
        this.marked = marked;
    }

    /** Returns the first attempt at a trace that succeeds. Each that fails has marked one more statement. */
    static <T> T settle(boolean differentiable, Function<Regions, T> attempt) {
        Regions regions = new Regions(new RegionCache(differentiable), 0);
        while (true) {
            try {
                return attempt.apply(regions);
            } catch (NotKnown notKnown) {
                if (regions.candidate == null) {
                    throw notKnown;
                }
                regions.marked.add(regions.candidate);
                regions = new Regions(regions.cache, 0, regions.marked);
            }
        }
    }

    /** Hears of each statement that {@link NotKnown} leaves, from the innermost outwards. */
    void blame(Statement statement, Machine machine) {
        if (found) {
            return;
        }
        boolean eligible = !marked.contains(statement) && canBeRegion(statement, machine);
        if (eligible) {
            candidate = statement;
        }
        if (wanted.test(statement)) {
            found = eligible;
            wanted = outer -> true;
        }
    }

    /** Returns whether the next attempt will get further than this one, which has met {@link NotKnown}. */
    boolean willRetry() {
        return candidate != null;
    }

    /** Makes a region of a statement if it is marked, and returns whether it did. */
    boolean takes(Statement statement, Machine machine, Frame frame) {
        if (marked.isEmpty() || !marked.contains(statement)) {
            return false;
        }
        Region region = new Region(statement, machine, frame);
        if (region.isConstant()) {
            return false;
        }
        admit(region, frame);
        region.apply();
        return true;
    }

    /** Makes a region of the remaining iterations of a loop if that is possible and pays, and returns whether it did. */
    boolean takesRest(Statement.While loop, Machine machine, Frame frame) {
        // A recording follows one loop itself. With a loop within it, the pairs of counts would be too many paths.
        boolean recording = Objects.requireNonNull(machine.trace).canDecide();
        if (!canBeRegion(loop, machine) || (recording && (loops < 2 || depth >= DEEPEST))) {
            return false;
        }
        Region region = new Region(loop, machine, frame);
        if (!recording) {
            admit(region, frame);
        } else if (region.variables().stream()
                .anyMatch(variable -> price(variable.value(), variable.assigned()) > SMALL)) {
            return false;
        }
        region.apply();
        return true;
    }

    /** Counts a value that a place hands to an operator, and throws {@link NotKnown} if they have been too many. */
    @SuppressWarnings("ReferenceEquality") // a place in the program
    void charge(Object place, Value value, boolean assigned) {
        double price = price(value, assigned);
        if (value.size() > TINY && spent.merge(place, price, Double::sum) - price > BUDGET) {
            wanted = statement -> statement != place && Tree.isLoop(statement);
            throw new NotKnown();
        }
    }

    /**
     * Throws {@link NotKnown} if a wider region would be cheaper. A series may keep its terms in a long vector that it
     * declares for each call; with the block that declares it, the region need not hand that vector back.
     */
    @SuppressWarnings("ReferenceEquality") // a declaration makes a new value, and an assignment does not
    private void admit(Region region, Frame frame) {
        region.variables().stream()
                .filter(variable -> variable.assigned() && variable.value().size() > SMALL)
                .map(Region.Variable::symbol)
                .findFirst()
                .ifPresent(symbol -> {
                    Value earlier = largeVariable.put(region.statement(), frame.get(symbol));
                    if (earlier != null && earlier != frame.get(symbol)) {
                        wanted = statement -> declares(statement, symbol);
                        throw new NotKnown();
                    }
                });
        region.variables().forEach(variable -> charge(region.statement(), variable.value(), variable.assigned()));
    }

    /** An operator's outputs have fixed sizes, and those of a declaration or a returned container are not known. */
    private boolean canBeRegion(Statement statement, Machine machine) {
        return !(statement instanceof Statement.Declare)
                && !cache.uses(statement, machine.program).has(Uses.Effect.RETURNS_CONTAINER);
    }

    private static double price(Value value, boolean assigned) {
        return value.size() / (assigned ? 1 : value.isConstant() ? CONSTANTS_PER_OUTPUT : INPUTS_PER_OUTPUT);
    }

    private static boolean declares(Statement block, Symbol symbol) {
        return Tree.children(block).stream()
                .anyMatch(inner -> inner instanceof Statement.Declare declare
                        && declare.symbol().equals(symbol));
    }
}
