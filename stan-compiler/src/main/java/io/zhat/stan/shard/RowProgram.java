package io.zhat.stan.shard;

import io.zhat.model.Variable;
import io.zhat.rows.RowBlock;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.eval.BoundProgram;
import io.zhat.stan.eval.Explanation;
import io.zhat.stan.graph.Real;
import io.zhat.stan.source.Sources;
import io.zhat.stan.strip.ColumnFormula;
import io.zhat.stan.strip.RowGraph;
import io.zhat.stan.strip.RowTerm;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A program that is a sum over rows, with all that is known of its data besides the rows themselves. It is small and
 * immutable, and each JVM compiles from it what it needs. Its methods need a deep stack, and may throw a {@code Fault}.
 *
 * @param data bound to the program; its columns are never read
 * @param count the name of the data variable that is the number of rows
 * @param totals the totals of the transformed data that are known so far
 */
public record RowProgram(Sources sources, DataSet data, long seed, String count, long rows, List<Double> totals)
        implements Serializable {
    /** A total that the transformed data need next. */
    public record NextTotal(Total total, ColumnFormula share) {
        public double over(RowBlock block) {
            double[] shares = share.over(block);
            return total == Total.SUM
                    ? Arrays.stream(shares).sum()
                    : Arrays.stream(shares).reduce(total.ofNone, total::merge);
        }
    }

    /** A variable of the data block with an item for each row. The cells of a row are these items, one after another. */
    public record Column(Statement.Declare declaration, List<Integer> itemShape) {
        public int cells() {
            return itemShape.stream().reduce(1, Math::multiplyExact);
        }
    }

    public RowProgram withTotal(double total) {
        return new RowProgram(
                sources,
                data,
                seed,
                count,
                rows,
                Stream.concat(totals.stream(), Stream.of(total)).toList());
    }

    /** Returns the same program with no trace of the columns in its data. */
    public RowProgram withoutColumns() {
        return new RowProgram(sources, data.boundTo(split().rest()), seed, count, rows, totals);
    }

    public List<Column> columns() {
        Program program = FrontEnd.check(sources);
        List<Variable> inputs = new BoundProgram(split().transformedData(), data, seed).variables();
        List<Column> columns = new ArrayList<>();
        for (Variable input : inputs.subList(0, inputs.size() - 1)) {
            columns.add(new Column(
                    declaration(program, input.name()),
                    input.shape().subList(1, input.shape().size())));
        }
        return columns;
    }

    public Optional<NextTotal> nextTotal() {
        Split split = split();
        try {
            new BoundProgram(split.transformedData(), data, seed).traceDensity(false);
            return Optional.empty();
        } catch (Totals.Needed needed) {
            return Optional.of(
                    new NextTotal(needed.total, new ColumnFormula(split.trace.close(needed.share), needed.share)));
        }
    }

    /** Returns the program without its rows. Like the methods below, it needs all totals. */
    public Program rest() {
        return split().rest();
    }

    /** Returns the names of the variables that {@link #rest} cannot report, since they depend on the rows. */
    public List<String> unreported() {
        Program program = FrontEnd.check(sources);
        Set<Symbol> ofRows = split().unreported();
        return Stream.concat(program.transformedParameters().stream(), program.generatedQuantities().stream())
                .flatMap(statement -> statement instanceof Statement.Declare declaration
                        ? Stream.of(declaration.symbol())
                        : Stream.empty())
                .filter(ofRows::contains)
                .map(Symbol::name)
                .toList();
    }

    /** What a row adds to the log density, and what it observes. */
    public record Term(RowTerm density, Observations observations) {}

    public Term term() {
        Split split = split();
        Real term = new BoundProgram(split.term(), data, seed)
                .traceDensity(false)
                .results()
                .real();
        RowGraph graph = split.trace.close(term);
        return new Term(new RowTerm(graph, term), split.trace.observations());
    }

    /** Returns what plain evaluation finds wrong with one row at one point. */
    public Optional<String> explain(double[] point, double[] cells) {
        double[] inputs = DoubleStream.concat(
                        Arrays.stream(point), Arrays.stream(Arrays.copyOf(cells, cells.length + 1)))
                .toArray();
        // A column has one row here, and a message that numbers it would mislead.
        return Explanation.of(new BoundProgram(split().term(), data, seed), inputs)
                .map(text -> text.replaceFirst("\\A(.*?)(?:\\[1]| in row 1)(?=,| is )", "$1"));
    }

    private Split split() {
        Program program = FrontEnd.check(sources);
        double[] known = totals.stream().mapToDouble(total -> total).toArray();
        return Split.of(program, declaration(program, count).symbol(), rows, known);
    }

    private static Statement.Declare declaration(Program program, String name) {
        return program.data().stream()
                .filter(declaration -> declaration.symbol().name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
