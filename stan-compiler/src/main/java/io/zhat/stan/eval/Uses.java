package io.zhat.stan.eval;

import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a statement may do besides reading variables, itself or through the functions that it calls. */
final class Uses {
    enum Effect {
        INCREMENTS,
        READS_TARGET,
        DRAWS,
        /** Has a {@code print} or a {@code fatal_error}. */
        SPEAKS,
        REJECTS,
        /** Has a condition. */
        BRANCHES,
        /** Jumps out of the statement, as do the three that follow. */
        BREAKS,
        CONTINUES,
        RETURNS,
        RETURNS_CONTAINER
    }

    private final Program program;
    private final Set<Effect> effects = EnumSet.noneOf(Effect.class);
    private final Set<Integer> called = new HashSet<>();

    private Uses(Program program) {
        this.program = program;
    }

    static Uses of(Statement statement, Program program) {
        Uses uses = new Uses(program);
        Tree.walk(statement, uses::visit);
        uses.findJumps(statement, false);
        return uses;
    }

    static Uses of(Expression expression, Program program) {
        Uses uses = new Uses(program);
        Tree.walk(expression, uses::visit);
        return uses;
    }

    /** Returns the variables that an expression reads. */
    static Set<Symbol> read(Expression expression) {
        Set<Symbol> symbols = new HashSet<>();
        Tree.walk(expression, inner -> {
            if (inner instanceof Expression.Read read) {
                symbols.add(read.symbol());
            }
        });
        return symbols;
    }

    boolean has(Effect effect) {
        return effects.contains(effect);
    }

    /** Returns whether running it once more than the program does goes unnoticed. */
    boolean mayRunTwice() {
        return !has(Effect.INCREMENTS) && !has(Effect.DRAWS) && !has(Effect.SPEAKS);
    }

    boolean jumps() {
        return has(Effect.BREAKS) || has(Effect.CONTINUES) || has(Effect.RETURNS);
    }

    private void findJumps(Statement statement, boolean inLoop) {
        if (statement instanceof Statement.Return exit) {
            effects.add(Effect.RETURNS);
            if (exit.value() != null && !exit.value().type().isScalar()) {
                effects.add(Effect.RETURNS_CONTAINER);
            }
        } else if (!inLoop && statement instanceof Statement.Break) {
            effects.add(Effect.BREAKS);
        } else if (!inLoop && statement instanceof Statement.Continue) {
            effects.add(Effect.CONTINUES);
        }
        Tree.children(statement).forEach(inner -> findJumps(inner, inLoop || Tree.isLoop(statement)));
    }

    private void visit(Statement statement) {
        switch (statement.kind()) {
            case INCREMENT, SAMPLE -> effects.add(Effect.INCREMENTS);
            case MESSAGE ->
                effects.add(
                        ((Statement.Message) statement).severity() == Statement.Severity.REJECT
                                ? Effect.REJECTS
                                : Effect.SPEAKS);
            case IF, WHILE -> effects.add(Effect.BRANCHES);
            case DECLARE, ASSIGN, PERFORM, BLOCK, FOR, FOR_EACH, BREAK, CONTINUE, RETURN -> {}
        }
        Tree.expressions(statement).forEach(expression -> Tree.walk(expression, this::visit));
    }

    private void visit(Expression expression) {
        if (expression instanceof Expression.Target) {
            effects.add(Effect.READS_TARGET);
        } else if (expression instanceof Expression.Conditional) {
            effects.add(Effect.BRANCHES);
        } else if (expression instanceof Expression.Invocation call) {
            if (call.callee().name().endsWith("_rng")) {
                effects.add(Effect.DRAWS);
            } else if (call.callee().name().endsWith("_jacobian")) {
                effects.add(Effect.INCREMENTS);
            }
            List<Callee.User> users = call.callee() instanceof Callee.BuiltIn builtIn
                    ? builtIn.callbacks()
                    : List.of((Callee.User) call.callee());
            for (Callee.User user : users) {
                if (called.add(user.index())) {
                    Tree.walk(program.functions().get(user.index()).body(), this::visit);
                }
            }
        }
    }
}
