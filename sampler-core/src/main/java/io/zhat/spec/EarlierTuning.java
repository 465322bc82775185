package io.zhat.spec;

import io.zhat.mcmc.FrozenKernel;
import io.zhat.mcmc.Kernel;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What the warm-up of an earlier run's chain learnt. A run keeps a copy, so that it does not depend on that run's folder.
 *
 * @param source what messages call that run
 * @param settings those of its settings that shaped its kernel, as text and by their keys
 * @param dimension the number of its model's coordinates
 * @param state the chain's saved state, in base 64
 */
public record EarlierTuning(String source, String method, Map<String, String> settings, int dimension, String state) {
    /** Takes the specification of a run of NUTS or HMC, and what one of its chains saved after its warm-up. */
    public static EarlierTuning of(String source, Specification run, int dimension, byte[] chain) {
        Map<String, String> settings = new TreeMap<>();
        Stream.concat(shaping().stream(), Stream.of(Settings.WARMUP))
                .forEach(
                        setting -> run.find(setting).ifPresent(value -> settings.put(setting.key(), value.toString())));
        return new EarlierTuning(
                source, run.method(), settings, dimension, Base64.getEncoder().encodeToString(chain));
    }

    private static List<Setting<?>> shaping() {
        return List.of(Settings.METRIC, Settings.STEP_SIZE, Settings.STEPS, Settings.ADAPT_DELTA);
    }

    /** Takes one as it is, or from JSON. */
    static EarlierTuning parse(Object given) {
        if (!(given instanceof Map<?, ?> json)) {
            return (EarlierTuning) given;
        }
        Map<String, String> settings = new TreeMap<>();
        ((Map<?, ?>) Objects.requireNonNull(json.get("settings")))
                .forEach((key, value) -> settings.put((String) key, (String) value));
        return new EarlierTuning(
                String.valueOf(json.get("source")),
                String.valueOf(json.get("method")),
                settings,
                ((Number) Objects.requireNonNull(json.get("dimension"))).intValue(),
                String.valueOf(json.get("state")));
    }

    /** Refuses a model that the metric cannot be for. */
    public void requireFit(Model model) {
        if (model.dimension() != dimension) {
            throw new BadInputException("the metric of " + source + " is for " + dimension
                    + " unconstrained parameters, and this model has " + model.dimension());
        }
    }

    /** Returns the kernel of a run that takes this tuning, and refuses settings that contradict it. */
    Kernel.Factory kernelFor(Specification run) {
        if (!run.method().equals(method) || run.code().isPresent()) {
            throw new BadInputException("the metric of " + source + " is for " + method + ", not for " + run.method());
        }
        shaping().stream().filter(run.given()::containsKey).findFirst().ifPresent(setting -> {
            throw new BadInputException(
                    setting.name() + " cannot be set, since the metric and the step are those of " + source);
        });
        Map<String, Object> json = new HashMap<>(Map.of("command", Goal.SAMPLE.label(), "method", method, "seed", 0));
        settings.forEach((key, text) -> json.put(key, key.equals(Settings.METRIC.key()) ? text : Double.valueOf(text)));
        return new FrozenKernel.Source(
                Settings.ofChains(Specification.fromJson(json)),
                Base64.getDecoder().decode(state));
    }
}
