package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Reads {@code result.json} in tests. */
public final class Results {
    private Results() {}

    public static JsonNode variable(JsonNode result, String name) {
        for (JsonNode variable : result.path("variables")) {
            if (variable.path("name").asText().equals(name)) {
                return variable;
            }
        }
        throw new AssertionError("no " + name + " in " + result);
    }

    /** Asserts a reliable result whose mean is within four standard errors, which are below a tenth of the spread. */
    public static void assertMean(JsonNode result, String name, double exact) {
        assertThat(result.path("reliable").asBoolean())
                .as("%s", result.path("warnings"))
                .isTrue();
        JsonNode variable = variable(result, name);
        double error = variable.path("mcse_mean").asDouble();
        assertThat(error).isBetween(Double.MIN_VALUE, variable.path("sd").asDouble() / 10);
        assertThat(variable.path("mean").asDouble()).isCloseTo(exact, within(4 * error));
    }

    public static List<String> codes(JsonNode result) {
        return result.path("warnings").findValuesAsText("code");
    }
}
