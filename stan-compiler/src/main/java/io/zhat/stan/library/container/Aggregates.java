package io.zhat.stan.library.container;

import static io.zhat.stan.library.container.Declarations.containers;
import static io.zhat.stan.library.container.Declarations.matrices;
import static io.zhat.stan.library.container.Declarations.sequences;
import static io.zhat.stan.library.container.Declarations.vectors;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Sizes, sums, extremes, norms and the like. */
final class Aggregates {
    private Aggregates() {}

    static void defineIn(FunctionTable table) {
        defineSizes(table);
        reduce(table, "int sum(array[] int); " + containers("real sum($)"), Reductions::sum);
        reduce(table, "int prod(array[] int); " + containers("real prod($)"), x -> Reductions.fold(x, 1, Real::times));
        reduce(table, containers("real min($)"), x -> Reductions.fold(x, Double.POSITIVE_INFINITY, Real::min));
        reduce(table, containers("real max($)"), x -> Reductions.fold(x, Double.NEGATIVE_INFINITY, Real::max));
        reduce(table, "int min(array[] int)", x -> Reductions.fold(filled(x), 0, Real::min));
        reduce(table, "int max(array[] int)", x -> Reductions.fold(filled(x), 0, Real::max));
        reduce(table, containers("real mean($)"), Reductions::mean);
        reduce(table, containers("real variance($)"), Reductions::variance);
        reduce(table, containers("real sd($)"), x -> Reductions.variance(x).sqrt());
        reduce(table, containers("real log_sum_exp($)"), Reductions::logSumExp);
        reduce(table, sequences("real dot_self($)"), Reductions::sumOfSquares);
        reduce(table, sequences("real norm1($)"), x -> Reductions.sum(x.map(Real::abs)));
        reduce(
                table,
                sequences("real norm2($)"),
                x -> Reductions.sumOfSquares(x).sqrt());
        reduce(table, "real trace(matrix)", x -> Reductions.sum(MatrixValues.diagonal(x)));
        table.define(
                pairs("squared_distance") + "; real squared_distance(real, real)",
                call -> Value.of(squaredDistance(call)));
        table.define(pairs("distance"), call -> Value.of(squaredDistance(call).sqrt()));
        table.define(
                pairs("dot_product") + "; real dot_product(array[] real, array[] real)",
                call -> Value.of(Products.dot(call.value(0), call.value(1))));
        table.define(
                "array[] int cumulative_sum(array[] int); " + sequences("$ cumulative_sum($)"),
                call -> Reductions.cumulativeSum(call.value(0)));
        alongVectors(table, "softmax", Reductions::softmax);
        alongVectors(table, "log_softmax", Reductions::logSoftmax);
        table.define(
                sequences("real log_mix($, array[] real); real log_mix($, vectors)"),
                call -> Value.of(logMix(call.value(0), MatrixValues.asRows(call.value(1)))));
    }

    private static void defineSizes(FunctionTable table) {
        table.define(matrices("int rows($)"), call -> Value.of(asMatrix(call, 0).rows()));
        table.define(matrices("int cols($)"), call -> Value.of(asMatrix(call, 0).columns()));
        table.define(
                "num_elements",
                Signatures.of("T", types -> Type.INT),
                call -> Value.of(Value.sizeOf(call.value(0).axes())));
        table.define(
                "size",
                Signatures.of("T", types -> Type.INT),
                call -> Value.of(
                        call.type(0).arrayRank() > 0
                                ? call.value(0).rows()
                                : Value.sizeOf(call.value(0).axes())));
        table.define("dims", Signatures.of("T", types -> Type.INT.array(1)), call -> {
            List<Integer> sizes = new ArrayList<>();
            Arrays.stream(call.value(0).axes()).forEach(sizes::add);
            Type.Base base = call.type(0).realPart().base();
            if (base.rank() == 1) { // Stan gives a vector two sizes
                sizes.add(base == Type.Base.VECTOR ? sizes.size() : sizes.size() - 1, 1);
            }
            return Value.vector(sizes.size(), i -> Real.of(sizes.get(i)));
        });
    }

    /** Returns a vector as one column, a row vector as one row, and a matrix as it is. */
    static Value asMatrix(Call call, int argument) {
        Value value = call.value(argument);
        return call.type(argument).equals(Type.ROW_VECTOR) ? MatrixValues.asRows(value) : MatrixValues.asColumns(value);
    }

    private static void reduce(FunctionTable table, String declarations, Function<Value, Real> reduction) {
        table.define(declarations, call -> Value.of(reduction.apply(call.value(0))));
    }

    private static void alongVectors(FunctionTable table, String name, UnaryOperator<Value> function) {
        table.define(name, Signatures.of("vectors", types -> types.get(0)), call -> {
            Value rows = MatrixValues.asRows(call.value(0));
            return MatrixValues.mapRows(rows, rows.columns(), function)
                    .view(0, call.value(0).shape());
        });
    }

    private static String pairs(String name) {
        return vectors("real " + name + "($, vector); real " + name + "($, row_vector)");
    }

    private static Real squaredDistance(Call call) {
        return Reductions.sumOfSquares(MatrixValues.minus(call.value(0), call.value(1)));
    }

    private static Real logMix(Value weights, Value logDensities) {
        MatrixChecks.each("the mixing proportion", weights, Checks::probability);
        Value logWeights = weights.map(Real::log);
        return Reductions.sum(
                logDensities.rows(), i -> Reductions.logSumExp(MatrixValues.plus(logWeights, logDensities.item(i))));
    }

    private static Value filled(Value integers) {
        MatrixChecks.notEmpty("an array of integers", integers);
        return integers;
    }
}
