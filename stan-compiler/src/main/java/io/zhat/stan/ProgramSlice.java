package io.zhat.stan;

import io.zhat.model.PartNames;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A program without some of its data, and without all that depends on them: the complement of a forward slice. */
final class ProgramSlice {
    /** Stands for the random stream of the transformed data, whose later numbers depend on its earlier ones. */
    private static final Symbol STREAM = new Symbol("", Type.REAL, -1);

    private final Set<Symbol> lost = new HashSet<>();
    private boolean inTransformedData;

    private ProgramSlice() {}

    /** Returns what can be computed without the named data. It has no model block, so it serves only to predict. */
    static Program without(Program program, Collection<String> data) {
        ProgramSlice slice = new ProgramSlice();
        program.data().stream()
                .map(Statement.Declare::symbol)
                .filter(symbol -> data.contains(symbol.name()))
                .forEach(slice.lost::add);
        Program rest;
        int known;
        // A variable that is lost late in a loop or a block takes its earlier uses with it.
        do {
            known = slice.lost.size();
            rest = slice.of(program);
        } while (slice.lost.size() > known);
        return rest;
    }

    private Program of(Program program) {
        inTransformedData = true;
        List<Statement> transformedData = kept(program.transformedData());
        inTransformedData = false;
        return new Program(
                program.functions(),
                program.data().stream()
                        .filter(declaration -> !loses(declaration))
                        .toList(),
                transformedData,
                program.parameters().stream()
                        .filter(declaration -> !loses(declaration))
                        .toList(),
                kept(program.transformedParameters()),
                List.of(),
                kept(program.generatedQuantities()),
                program.slots(),
                program.warnings());
    }

    private List<Statement> kept(List<Statement> statements) {
        return statements.stream()
                .filter(statement -> !loses(statement))
                .map(this::pruned)
                .toList();
    }

    private Statement body(Statement statement) {
        return loses(statement) ? new Statement.Block(List.of(), statement.span()) : pruned(statement);
    }

    private Statement pruned(Statement statement) {
        return switch (statement.kind()) {
            case BLOCK -> new Statement.Block(kept(((Statement.Block) statement).statements()), statement.span());
            case IF -> {
                Statement.If branch = (Statement.If) statement;
                Statement otherwise = branch.ifFalse();
                yield new Statement.If(
                        branch.condition(),
                        body(branch.ifTrue()),
                        otherwise == null ? null : body(otherwise),
                        branch.span());
            }
            case FOR -> {
                Statement.For loop = (Statement.For) statement;
                yield new Statement.For(loop.counter(), loop.from(), loop.to(), body(loop.body()), loop.span());
            }
            case FOR_EACH -> {
                Statement.ForEach loop = (Statement.ForEach) statement;
                yield new Statement.ForEach(loop.item(), loop.container(), body(loop.body()), loop.span());
            }
            case WHILE -> {
                Statement.While loop = (Statement.While) statement;
                yield new Statement.While(loop.condition(), body(loop.body()), loop.span());
            }
            case DECLARE, ASSIGN, INCREMENT, SAMPLE, PERFORM, BREAK, CONTINUE, RETURN, MESSAGE -> statement;
        };
    }

    /** Returns whether a statement must go as a whole. If so, all that it would have set is lost too. */
    private boolean loses(Statement statement) {
        boolean goes = needsLost(statement)
                || (Tree.isLoop(statement)
                        && Tree.contains(
                                statement, inner -> needsLost(inner) && Tree.contains(inner, ProgramSlice::jumps)));
        if (goes) {
            Tree.walk(statement, inner -> lost.addAll(written(inner)));
        }
        return goes;
    }

    private static boolean jumps(Statement statement) {
        return statement instanceof Statement.Break || statement instanceof Statement.Continue;
    }

    private boolean needsLost(Statement statement) {
        Set<Symbol> symbols = written(statement);
        for (Expression expression : Tree.expressions(statement)) {
            Tree.walk(expression, inner -> {
                if (inner instanceof Expression.Read read) {
                    symbols.add(read.symbol());
                }
            });
        }
        return !Collections.disjoint(lost, symbols);
    }

    private Set<Symbol> written(Statement statement) {
        Set<Symbol> symbols = new HashSet<>();
        if (statement instanceof Statement.Declare declare) {
            symbols.add(declare.symbol());
        } else if (statement instanceof Statement.Assign assign) {
            symbols.add(assign.symbol());
        }
        for (Expression expression : Tree.expressions(statement)) {
            Tree.walk(expression, inner -> {
                if (inTransformedData
                        && inner instanceof Expression.Invocation call
                        && call.callee().name().endsWith("_rng")) {
                    symbols.add(STREAM);
                }
            });
        }
        return symbols;
    }

    /** Returns the names of the variables that a block declares. */
    static List<String> declaredIn(List<? extends Statement> block) {
        return block.stream()
                .flatMap(statement -> statement instanceof Statement.Declare declare
                        ? Stream.of(declare.symbol().name())
                        : Stream.empty())
                .toList();
    }

    /** Returns the data that a prediction lacks, and refuses to go on if a wanted variable needs any of them. */
    static List<String> dispensable(Program program, DataSet bound, List<String> wanted) {
        List<Statement.Declare> absent = program.data().stream()
                .filter(declaration -> bound.absence(declaration).isPresent())
                .toList();
        List<String> names = declaredIn(absent);
        for (Statement.Declare declaration : absent) {
            List<String> needing = new ArrayList<>(reported(program));
            needing.removeAll(
                    reported(without(program, List.of(declaration.symbol().name()))));
            needing.removeIf(variable ->
                    !wanted.isEmpty() && wanted.stream().map(PartNames::whole).noneMatch(variable::equals));
            if (!needing.isEmpty()) {
                List<String> possible = declaredIn(without(program, names).generatedQuantities());
                throw new SourceException(
                        declaration.span(),
                        bound.absence(declaration).orElseThrow().replaceFirst("(?<!\\?)$", ".") + " It is needed for "
                                + String.join(", ", needing) + ". Give it with --data"
                                + (possible.isEmpty()
                                        ? ""
                                        : ", or predict the rest with --keep " + String.join(",", possible)));
            }
        }
        return names;
    }

    private static List<String> reported(Program program) {
        return Stream.of(program.parameters(), program.transformedParameters(), program.generatedQuantities())
                .flatMap(block -> declaredIn(block).stream())
                .toList();
    }
}
