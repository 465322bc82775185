package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.random.RandomStream;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Overload;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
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
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Empty containers, sizes that do not fit and invalid numbers give a value or a rejection, and nothing else. */
class OddArgumentsTest {
    private static final int CALLS = 150;
    private static final double[] INTEGERS = {1, 1, 1, 2, 2, 3, 0, -1};
    private static final double[] REALS = {1, 1, 1, 0.5, 0.5, 2, 0, 0, -1, Double.NaN, Double.POSITIVE_INFINITY};
    private static final Map<String, List<String>> FAMILIES = Map.of(
            "any", List.of("real", "vector", "row_vector", "matrix", "array[] int", "array[] vector", "array[] matrix"),
            "ints", List.of("int", "array[] int"),
            "reals", List.of("real", "vector"),
            "vectors", List.of("vector", "array[] vector"));

    private final RandomStream random = RandomStream.of(1, "odd arguments", 0);

    /** Gives the stream to {@code _rng} functions, and ignores Jacobians. */
    private final Call.Context context = (Call.Context) Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Call.Context.class}, (self, method, arguments) -> random);

    @Test
    void everyFunctionOfContainersRejectsOrGivesItsDeclaredRank() {
        FunctionTable table = new FunctionTable();
        ContainerLibrary.defineIn(table);
        MultivariateLibrary.defineIn(table);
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
        List<Type> types = Pattern.compile("(array\\[,*] )?\\w+")
                .matcher(overload.signature().toString())
                .results()
                .map(found -> FAMILIES.getOrDefault(found.group(), List.of(found.group())))
                .map(family -> Signatures.type(family.get(random.nextInt(family.size()))))
                .toList();
        int usualSize = random.nextInt(4);
        List<Value> values = types.stream().map(type -> value(type, usualSize)).toList();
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

    private Value value(Type type, int usualSize) {
        int[] shape = new int[type.rank()];
        Arrays.setAll(shape, axis -> random.nextInt(4) == 0 ? random.nextInt(4) : usualSize);
        if (type.equals(Type.MATRIX) && random.nextBoolean()) {
            return MatrixValues.identity(shape[0]);
        }
        double[] pool = type.base() == Type.Base.INT ? INTEGERS : REALS;
        int choices = random.nextBoolean() ? pool.length : 5;
        return Value.generate(shape, i -> Real.of(pool[random.nextInt(choices)]));
    }
}
