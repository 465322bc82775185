package io.zhat.spec;

import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Spelling;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that decides a run's numbers, besides its model. The command line, the Java API and {@code run.json} each give one.
 *
 * @param method one of the command's {@link Goal#methods}
 * @param given the settings that are not at their defaults
 */
public record Specification(Goal command, String method, long seed, Map<Setting<?>, Object> given, UserCode code) {
    /** The method that leaves the choice to the model, or to a pilot run. */
    public static final String AUTO = "auto";

    /** Returns a method at its defaults, with the seed 0. */
    public static Specification of(Goal command, String method) {
        String name = method.toLowerCase(Locale.ROOT);
        Set<String> known = command.methods().keySet();
        if (!known.contains(name)) {
            throw new BadInputException("method must be one of " + String.join(", ", known) + ", not " + method
                    + Spelling.suggest(name, known));
        }
        return new Specification(command, name, 0, Map.of(), UserCode.NONE);
    }

    /** Reads what {@link #toJson} gave. */
    public static Specification fromJson(Map<String, ?> json) {
        Specification read = of(
                        Goal.valueOf(String.valueOf(json.get("command")).toUpperCase(Locale.ROOT)),
                        String.valueOf(json.get("method")))
                .withSeed(((Number) Objects.requireNonNull(json.get("seed"), "it has no seed")).longValue());
        for (Setting<?> setting : Settings.all()) {
            read = read.withValue(setting, json.get(setting.key()));
        }
        return read;
    }

    /** Returns numbers, text, lists and records by name. Defaults are spelt out, since a later release may change them. */
    public Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("command", command.label());
        json.put("method", method);
        json.put("seed", seed);
        Settings.all().stream()
                .filter(this::takes)
                .forEach(setting -> find(setting).ifPresent(value -> json.put(setting.key(), value)));
        return json;
    }

    public Family family() {
        return Objects.requireNonNull(command.methods().get(method));
    }

    public boolean takes(Setting<?> setting) {
        return setting.scope().holds().test(this);
    }

    /** Returns a setting that has a default. */
    public <T> T get(Setting<T> setting) {
        return find(setting).orElseThrow();
    }

    /** Returns a setting, unless it is left to the method. */
    @SuppressWarnings("unchecked") // Each value came from its own setting's parser.
    public <T> Optional<T> find(Setting<T> setting) {
        return Optional.ofNullable((T) given.getOrDefault(setting, setting.fallback()));
    }

    /** Returns a copy with a setting changed, unless the value is null. Refuses one that the method has no use for. */
    public <T> Specification with(Setting<T> setting, @Nullable T value) {
        return withValue(setting, value);
    }

    /** Does the same with a value as JSON or the command line has it. */
    public Specification withValue(Setting<?> setting, @Nullable Object value) {
        if (value == null) {
            return this;
        }
        Map<Setting<?>, Object> changed = new HashMap<>(given);
        changed.put(setting, setting.parser().apply(value));
        if (!changed.remove(setting, setting.fallback()) && !takes(setting)) {
            throw new BadInputException(setting.name() + " is for "
                    + setting.scope().words() + ", not for "
                    + (method.equals(AUTO) ? "the default method of " + command.label() : "the method " + method));
        }
        return new Specification(command, method, seed, Map.copyOf(changed), code);
    }

    public Specification withSeed(long other) {
        return new Specification(command, method, other, given, code);
    }

    public Specification with(UserCode other) {
        return new Specification(command, method, seed, given, other);
    }

    /** Returns a copy that names its kernel, if that was left to the model. */
    public Specification forModel(Model model) {
        return family() == Family.CHAINS && method.equals(AUTO)
                ? new Specification(
                        command,
                        find(Settings.TUNING)
                                .map(EarlierTuning::method)
                                .orElse(Method.defaultFor(model).label()),
                        seed,
                        given,
                        code)
                : this;
    }

    /** Returns the settings that this changes in a run that was begun, and refuses what would spoil the work done. */
    public List<Setting<?>> extending(Specification begun) {
        if (command != begun.command || !method.equals(begun.method) || seed != begun.seed) {
            throw new BadInputException("the run is of " + begun.command.label() + " by " + begun.method
                    + " with the seed " + begun.seed + ", which cannot change");
        }
        List<Setting<?>> changed = Settings.all().stream()
                .filter(setting -> !find(setting).equals(begun.find(setting)))
                .toList();
        for (Setting<?> setting : changed) {
            if (!Settings.EXTENSIONS.contains(setting)) {
                throw new BadInputException(setting.name() + " cannot change when a run is resumed");
            }
        }
        int draws = begun.get(Settings.DRAWS);
        BadInputException.require(
                get(Settings.DRAWS) >= draws,
                "resume drops no draws, so draws must be at least the run's " + draws,
                get(Settings.DRAWS));
        double effort = begun.get(Settings.EFFORT);
        BadInputException.require(
                get(Settings.EFFORT) >= effort,
                "resume undoes no search, so effort must be at least the run's " + effort,
                get(Settings.EFFORT));
        return changed;
    }
}
