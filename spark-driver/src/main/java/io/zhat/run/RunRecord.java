package io.zhat.run;

import java.util.List;
import java.util.Map;

/**
 * What was asked of a run: {@code run.json}.
 *
 * @param version the release of zhat that began it
 * @param arguments the words after the command, as they were typed
 * @param changes the flags that {@code resume} has replaced since, such as a larger {@code --draws}
 * @param model the name of the model's file or class
 * @param inputs for each file that was read, its name as given and the name of its copy under {@code inputs/}
 */
public record RunRecord(
        int format,
        String version,
        String command,
        List<String> arguments,
        List<String> changes,
        long seed,
        String model,
        Map<String, String> inputs) {
    public RunRecord withChanges(List<String> newChanges) {
        return new RunRecord(format, version, command, arguments, newChanges, seed, model, inputs);
    }

    /** Returns a model's name without its folder, package and ending, as one word that is safe in any file. */
    public static String shortName(String model) {
        return model.replaceFirst("\\.stan$", "")
                .replaceFirst("(?s).*[/:.]", "")
                .replaceAll("\\W", "_");
    }
}
