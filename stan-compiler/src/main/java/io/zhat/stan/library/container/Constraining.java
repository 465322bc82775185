package io.zhat.stan.library.container;

import io.zhat.simd.PortableMath;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signature;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.transform.Transform;
import io.zhat.stan.tree.Constraint.Kind;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The transforms of declarations as functions: {@code _constrain}, {@code _jacobian} and {@code _unconstrain}. */
final class Constraining {
    /** Constrains one vector or matrix of a call's first argument. */
    @FunctionalInterface
    private interface Forward {
        Value apply(Call call, Value item, Consumer<Real> logJacobian);
    }

    private final FunctionTable table;

    private Constraining(FunctionTable table) {
        this.table = table;
    }

    static void defineIn(FunctionTable table) {
        Constraining functions = new Constraining(table);
        functions.elementwise("lower_bound", 0);
        functions.elementwise("upper_bound", 1);
        functions.elementwise("lower_upper_bound", 0, 1);
        functions.elementwise("offset_multiplier", 2, 3);
        functions.vector("ordered", Kind.ORDERED, 0);
        functions.vector("positive_ordered", Kind.POSITIVE_ORDERED, 0);
        functions.vector("unit_vector", Kind.UNIT_VECTOR, 0);
        functions.vector("unit_vectors", Kind.UNIT_VECTOR, 0);
        functions.vector("sum_to_zero", Kind.SUM_TO_ZERO_VECTOR, 1);
        functions.matrix("cholesky_factor_corr", Kind.CHOLESKY_FACTOR_CORR, ", int");
        functions.matrix("cholesky_factor_cov", Kind.CHOLESKY_FACTOR_COV, ", int, int");
        functions.matrix("corr_matrix", Kind.CORR_MATRIX, ", int");
        functions.matrix("cov_matrix", Kind.COV_MATRIX, ", int");
        functions.sumToZeroMatrix();
        functions.define(
                "simplex",
                Type.VECTOR,
                Type.VECTOR,
                "",
                (call, y, terms) -> simplex(y, terms),
                Constraining::freeSimplex);
        functions.stochastic("stochastic_row", UnaryOperator.identity());
        functions.stochastic("stochastic_column", Value::transposed);
    }

    /** The further arguments fill these places among the lower bound, the upper one, the offset and the multiplier. */
    private void elementwise(String name, int... places) {
        Signature signature = Signatures.of(
                "any" + ", any".repeat(places.length), types -> types.get(0).promoted());
        Function<Call, Transform> transform = call -> {
            @Nullable Value[] given = new Value[4];
            for (int i = 0; i < places.length; i++) {
                given[places[i]] = call.value(i + 1);
            }
            return Transform.of(
                    Type.REAL, Kind.ELEMENTWISE, call.value(0).shape(), given[0], given[1], given[2], given[3]);
        };
        forward(
                name,
                signature,
                (call, terms) -> transform.apply(call).constrain(call.value(0).toReals(), terms));
        table.define(
                name + "_unconstrain",
                signature,
                call -> free(transform.apply(call), call.value(0))
                        .view(0, call.value(0).shape()));
    }

    private void vector(String name, Kind kind, int added) {
        define(
                name,
                Type.VECTOR,
                Type.VECTOR,
                "",
                (call, y, terms) -> constrain(kind, y, terms, y.size() + added),
                x -> free(kind, x));
    }

    private void matrix(String name, Kind kind, String sizes) {
        define(
                name,
                Type.VECTOR,
                Type.MATRIX,
                sizes,
                (call, y, terms) -> constrain(kind, y, terms, call.integer(1), call.integer(call.count() - 1)),
                x -> {
                    if (kind != Kind.CHOLESKY_FACTOR_COV) {
                        MatrixChecks.square("the argument", x);
                    }
                    return free(kind, x);
                });
    }

    private void sumToZeroMatrix() {
        Kind kind = Kind.SUM_TO_ZERO_MATRIX;
        define(
                "sum_to_zero",
                Type.MATRIX,
                Type.MATRIX,
                "",
                (call, y, terms) -> constrain(kind, y.transposed(), terms, y.rows() + 1, y.columns() + 1),
                x -> free(kind, x).view(0, x.columns() - 1, x.rows() - 1).transposed());
    }

    private void stochastic(String name, UnaryOperator<Value> toRows) {
        define(
                name,
                Type.MATRIX,
                Type.MATRIX,
                "",
                (call, y, terms) -> {
                    Value rows = toRows.apply(y);
                    return toRows.apply(MatrixValues.mapRows(rows, rows.columns() + 1, row -> simplex(row, terms)));
                },
                x -> {
                    Value rows = toRows.apply(x);
                    return toRows.apply(MatrixValues.mapRows(rows, rows.columns() - 1, Constraining::freeSimplex));
                });
    }

    private void define(
            String name, Type free, Type constrained, String sizes, Forward forward, UnaryOperator<Value> back) {
        forward(
                name,
                arrays(free, constrained, sizes),
                (call, terms) -> eachItem(call, constrained, item -> forward.apply(call, item, terms)));
        table.define(name + "_unconstrain", arrays(constrained, free, ""), call -> eachItem(call, free, back));
    }

    private void forward(String name, Signature signature, BiFunction<Call, Consumer<Real>, Value> body) {
        table.define(name + "_constrain", signature, call -> body.apply(call, term -> {}));
        table.define(name + "_jacobian", signature, call -> body.apply(call, call.context()::addJacobian));
    }

    private static Signature arrays(Type item, Type result, String more) {
        return Signatures.of(
                "any" + more,
                types -> types.get(0).base() == item.base()
                        ? result.array(types.get(0).arrayRank())
                        : null);
    }

    private static Value eachItem(Call call, Type result, UnaryOperator<Value> function) {
        return eachItem(call.value(0), call.type(0).arrayRank(), result, function);
    }

    private static Value eachItem(Value value, int arrayRank, Type result, UnaryOperator<Value> function) {
        if (arrayRank == 0) {
            return function.apply(value);
        }
        List<Value> items = IntStream.range(0, value.rows())
                .mapToObj(i -> eachItem(value.item(i), arrayRank - 1, result, function))
                .toList();
        return Value.stack(
                items,
                items.isEmpty()
                        ? new int[arrayRank - 1 + result.rank()]
                        : items.get(0).shape());
    }

    /** These functions came with Stan 2.37, whose simplex is the softmax of a vector that sums to 0. */
    private static Value simplex(Value free, Consumer<Real> logJacobian) {
        Value logits = constrain(Kind.SUM_TO_ZERO_VECTOR, free, term -> {}, free.size() + 1);
        logJacobian.accept(Reductions.sum(Reductions.logSoftmax(logits)).plus(0.5 * PortableMath.log(logits.size())));
        return Reductions.softmax(logits);
    }

    private static Value freeSimplex(Value simplex) {
        MatrixChecks.simplex("the argument", simplex);
        return Value.of(transform(Kind.SUM_TO_ZERO_VECTOR, simplex.shape()).free(simplex.map(Real::log)));
    }

    private static Value constrain(Kind kind, Value free, Consumer<Real> logJacobian, int... shape) {
        MatrixChecks.sameSize(
                "the size of the argument", free.size(), "the dimension", Transform.dimension(kind, shape));
        return transform(kind, shape).constrain(free.toReals(), logJacobian);
    }

    private static Value free(Kind kind, Value value) {
        Transform.dimension(kind, value.shape());
        return free(transform(kind, value.shape()), value);
    }

    private static Value free(Transform transform, Value value) {
        transform.check("the argument", value);
        return Value.of(transform.free(value));
    }

    private static Transform transform(Kind kind, int[] shape) {
        return Transform.of(Type.REAL, kind, shape, null, null, null, null);
    }
}
