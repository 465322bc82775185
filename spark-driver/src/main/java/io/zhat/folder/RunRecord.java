package io.zhat.folder;

import io.zhat.input.ModelSource;
import io.zhat.methods.Destination;
import io.zhat.model.Variable;
import io.zhat.spec.Setting;
import io.zhat.spec.Specification;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What was asked of a run: {@code run.json}.
 *
 * @param version the release of zhat that began it
 * @param from the runs to predict from
 * @param arguments the words after the command as they were typed, which people read and no run depends on
 * @param changes the same for the flags that {@code resume} has replaced since, such as a larger {@code --draws}
 * @param contents what is known only once the model has been read
 */
public record RunRecord(
        String version,
        Specification specification,
        ModelSource source,
        List<Origin> from,
        Destination.Options options,
        List<String> arguments,
        List<String> changes,
        Contents contents) {
    /**
     * A run to predict from.
     *
     * @param model predicts from it; empty to leave that to the first model, or to the run's own if the runs' differ
     */
    public record Origin(String run, String model) {}

    /**
     * What a run's folder holds, and what is needed to read that without the model.
     *
     * @param inputs for each file that was read, its name as given and the name of its copy under {@code inputs/}
     * @param variables the model's; none in a run of format 1
     * @param fingerprint log densities that tell a model which is not stored from any other
     * @param hasUserCode whether the method has a part that only a Java program can give
     */
    public record Contents(
            Map<String, String> inputs, List<Variable> variables, List<Double> fingerprint, boolean hasUserCode) {
        static final Contents NONE = new Contents(Map.of(), List.of(), List.of(), false);
    }

    /** The file's fields. Those that repeat the specification are for people, and for programs that read format 1. */
    record Stored(
            int format,
            String version,
            String command,
            List<String> arguments,
            List<String> changes,
            long seed,
            String model,
            Map<String, String> inputs,
            Map<String, Object> specification,
            ModelSource source,
            List<Origin> from,
            Destination.Options options,
            List<Variable> variables,
            List<Double> fingerprint,
            boolean hasUserCode) {
        RunRecord toRecord() {
            return new RunRecord(
                    version,
                    Specification.fromJson(specification),
                    source,
                    from,
                    options,
                    arguments,
                    changes,
                    new Contents(inputs, variables, fingerprint, hasUserCode));
        }
    }

    /** Returns the record of a run that this release is about to begin. */
    public static RunRecord of(
            Specification specification,
            ModelSource source,
            List<Origin> from,
            Destination.Options options,
            List<String> arguments) {
        return new RunRecord(
                Version.release(), specification, source, from, options, arguments, List.of(), Contents.NONE);
    }

    public RunRecord with(Specification resolved, Contents known) {
        return new RunRecord(version, resolved, source, from, options, arguments, changes, known);
    }

    /** Returns the record of the run as it goes on, and refuses a specification that does not extend its own. */
    public RunRecord extendedTo(Specification wanted) {
        List<String> words = new ArrayList<>(changes);
        for (Setting<?> setting : wanted.extending(specification)) {
            String flag = "--" + setting.name() + "=";
            words.removeIf(word -> word.startsWith(flag));
            wanted.find(setting).ifPresent(value -> words.add(flag + value));
        }
        return new RunRecord(version, wanted, source, from, options, arguments, words, contents);
    }

    Stored toStored() {
        return new Stored(
                Version.FORMAT,
                version,
                specification.command().label(),
                arguments,
                changes,
                specification.seed(),
                source.model(),
                contents.inputs,
                specification.toJson(),
                source,
                from,
                options,
                contents.variables,
                contents.fingerprint,
                contents.hasUserCode);
    }

    /** Returns a model's name without its folder, package and ending, as one word that is safe in any file. */
    public static String shortName(String model) {
        return model.replaceFirst("\\.(stan|json)$", "")
                .replaceFirst("(?s).*[/:.]", "")
                .replaceAll("[^\\w-]", "_");
    }
}
