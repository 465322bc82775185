package io.zhat.stan;

import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.ReverseSweep;
import io.zhat.stan.source.Sources;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** Short ways for tests to run Stan text. */
public final class Programs {
    private Programs() {}

    public static StanModel model(String program) {
        return model(program, "{}");
    }

    public static StanModel model(String program, String json) {
        return StanModel.of(Sources.of("model.stan", program), DataSet.ofJson(json), 1);
    }

    /** Returns the values that a draw at {@code point} reports. */
    public static double[] draw(Model model, double... point) {
        double[] values =
                new double[model.variables().stream().mapToInt(Variable::size).sum()];
        model.newConstrainer().constrain(point, RandomStream.of(1, "test", 0), values);
        return values;
    }

    /** Returns the log density and then the gradient, by the plain evaluator on a tape. */
    static double[] evaluate(StanModel model, double[] point) {
        Graph tape = Graph.tape();
        Real target = model.compilation().bound.logDensity(tape.inputs(point), (place, amount) -> {});
        double[] adjoints = ReverseSweep.adjoints(tape, new Real[] {target}, new double[] {1});
        return DoubleStream.concat(DoubleStream.of(target.value()), Arrays.stream(adjoints, 0, point.length))
                .toArray();
    }

    public static String resource(String name) {
        try (InputStream stream = Objects.requireNonNull(Programs.class.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
