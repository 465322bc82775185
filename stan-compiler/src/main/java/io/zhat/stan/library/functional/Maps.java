package io.zhat.stan.library.functional;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signature;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Stan's functions for parallel work. They run in sequence, so the optimiser sees the whole sum. */
final class Maps {
    private Maps() {}

    static void defineIn(FunctionTable table) {
        Signature sliced = new HigherOrder(
                "any, int",
                true,
                Type.REAL,
                types -> new Signature.Callback(Type.REAL, List.of(types.get(0), Type.INT, Type.INT)));
        table.define("reduce_sum", sliced, Maps::reduceSum);
        table.define("reduce_sum_static", sliced, Maps::reduceSum);
        table.define(
                "map_rect",
                HigherOrder.of(
                        "vector",
                        "vector, array[] vector, array[,] real, array[,] int",
                        "vector",
                        "vector, vector, array[] real, array[] int"),
                Maps::mapRect);
    }

    private static Value reduceSum(Call call) {
        Checks.require(call.type(0).arrayRank() > 0, () -> "the argument to be sliced must be an array");
        Checks.positive("the grain size", call.real(1));
        int size = call.value(0).rows();
        if (size == 0) {
            return Value.of(0);
        }
        List<Value> arguments = new ArrayList<>(List.of(call.value(0), Value.of(1), Value.of(size)));
        arguments.addAll(call.arguments().subList(2, call.count()));
        return call.context().callBack(0, arguments);
    }

    private static Value mapRect(Call call) {
        Value[] results = new Value[call.value(1).rows()];
        MatrixChecks.sameSize(
                "the number of jobs",
                results.length,
                "that of real data",
                call.value(2).rows());
        MatrixChecks.sameSize(
                "the number of jobs",
                results.length,
                "that of integer data",
                call.value(3).rows());
        Arrays.setAll(
                results,
                job -> call.context()
                        .callBack(
                                0,
                                List.of(
                                        call.value(0),
                                        call.value(1).item(job),
                                        call.value(2).item(job),
                                        call.value(3).item(job))));
        return MatrixValues.concatenate(results);
    }
}
