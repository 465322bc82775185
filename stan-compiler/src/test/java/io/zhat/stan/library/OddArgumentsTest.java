package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.random.RandomStream;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Overload;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.library.complex.ComplexLibrary;
import io.zhat.stan.library.container.ContainerLibrary;
import io.zhat.stan.library.multivariate.MultivariateLibrary;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Empty containers, sizes that do not fit and invalid numbers give a value or a rejection, and nothing else. */
class OddArgumentsTest {
    private static final int CALLS = 150;
    private static final double[] INTEGERS = {1, 1, 1, 2, 2, 3, 0, -1};
    private static final double[] REALS = {1, 1, 1, 0.5, 0.5, 2, 0, 0, -1, Double.NaN, Double.POSITIVE_INFINITY};
    private static final Map<String, List<String>> FAMILIES = Map.of(
            "any",
            List.of("real", "vector", "row_vector", "matrix", "array[] int", "array[] vector", "array[] matrix"),
            "T",
            List.of(
                    "real",
                    "vector",
                    "array[] int",
                    "array[] matrix",
                    "complex_row_vector",
                    "array[] complex",
                    "array[] tuple(int, complex_vector)"),
            "ints",
            List.of("int", "array[] int"),
            "reals",
            List.of("real", "vector"),
            "vectors",
            List.of("vector", "array[] vector"));

    private final RandomStream random = RandomStream.of(1, "odd arguments", 0);

    /** Gives the stream to {@code _rng} functions, and ignores Jacobians. */
    private final Call.Context context = (Call.Context) Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Call.Context.class}, (self, method, arguments) -> random);

    @Test
    void everyFunctionOfContainersRejectsOrGivesItsDeclaredRank() {
        FunctionTable table = new FunctionTable();
        ContainerLibrary.defineIn(table);
        MultivariateLibrary.defineIn(table);
        ComplexLibrary.defineIn(table);
        Map<String, String> faults = new TreeMap<>();
        for (String name : table.names()) {
            for (Overload overload : table.overloads(name)) {
                for (int i = 0; i < CALLS; i++) {
                    fault(overload).ifPresent(fault -> faults.putIfAbsent(name, fault));
                }
            }
        }
        assertThat(faults).isEmpty();
    }

    private Optional<String> fault(Overload overload) {
        String signature = overload.signature().toString();
        List<Type> types = Signatures.split(signature.substring(1, signature.lastIndexOf(')'))).stream()
                .map(listed -> FAMILIES.getOrDefault(listed, List.of(listed)))
                .map(family -> Signatures.type(family.get(random.nextInt(family.size()))))
                .map(type ->
                        signature.endsWith("complex numbers") && type.base() != Type.Base.INT && random.nextBoolean()
                                ? type.complex()
                                : type)
                .toList();
        int usualSize = random.nextInt(4);
        List<Value> values =
                types.stream().map(type -> value(type, new int[0], usualSize)).toList();
        try {
            return overload.signature()
                    .match(types)
                    .filter(match -> overload.body()
                                    .apply(new Call(values, types, context))
                                    .rank()
                            != match.result().rank())
                    .map(match -> "the wrong rank for " + types + values);
        } catch (Rejection expected) {
            return Optional.empty();
        } catch (RuntimeException crash) {
            return Optional.of(crash + " for " + types + values);
        }
    }

    private Value value(Type type, int[] outer, int usualSize) {
        int[] shape = Arrays.copyOf(outer, type.rank());
        for (int axis = outer.length; axis < shape.length; axis++) {
            shape[axis] = random.nextInt(4) == 0 ? random.nextInt(4) : usualSize;
        }
        if (!type.isReal()) {
            return Value.ofParts(
                    shape,
                    type.parts().stream()
                            .map(part -> value(part, shape, usualSize))
                            .toList());
        }
        if (outer.length == 0 && type.equals(Type.MATRIX) && random.nextBoolean()) {
            return MatrixValues.identity(shape[0]);
        }
        double[] pool = type.base() == Type.Base.INT ? INTEGERS : REALS;
        int choices = random.nextBoolean() ? pool.length : 5;
        return Value.generate(shape, i -> Real.of(pool[random.nextInt(choices)]));
    }
}
