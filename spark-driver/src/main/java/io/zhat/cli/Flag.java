package io.zhat.cli;

import io.zhat.spec.Setting;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The flag of a {@link Setting}, which has its name, its default and its range.
 *
 * @param type of its value, or of each of a list's
 * @param label stands for the value in the help; one that ends in dots takes a list, and an empty one no value
 */
record Flag(Setting<?> setting, Class<?> type, String label, String help) {
    static final Flag RESAMPLE = count(Settings.RESAMPLE, "Store N draws of equal weight in place of weighted ones.");

    static final Flag KEEP =
            new Flag(Settings.KEEP, String.class, "NAME,...", "Store and summarise only these variables [all].");

    static final Flag SHARD = new Flag(
            Settings.SHARD,
            String.class,
            "WHEN",
            "Split the rows of the data into blocks that executors keep: auto, always or never [auto].");

    static final Flag EFFORT =
            number(Settings.EFFORT, "Multiply the search for mass, and the default budget, by X [1].");

    /** Between the flags of the model and the run, and those of Spark. */
    private static final int PLACE_IN_HELP = 20;

    static final Flag NORMALISE_PRIORS = toggle(
            Settings.NORMALISE_PRIORS, "Add to log Z the constant that a bound or an ordering takes from a prior.");

    static Flag count(Setting<Integer> setting, String help) {
        return new Flag(setting, Integer.class, "N", help);
    }

    static Flag number(Setting<Double> setting, String help) {
        return new Flag(setting, Double.class, "X", help);
    }

    static Flag toggle(Setting<Boolean> setting, String help) {
        return new Flag(setting, Boolean.class, "", help);
    }

    void addTo(CommandSpec command) {
        OptionSpec.Builder option = OptionSpec.builder(name())
                .order(PLACE_IN_HELP)
                .description(help)
                .paramLabel(label.replace(",...", ""));
        command.addOption((label.endsWith("...")
                        ? option.type(List.class).auxiliaryTypes(type).splitRegex(",")
                        : option.type(type))
                .build());
    }

    /** Returns the specification with this setting, if the flag was given. */
    Specification apply(CommandSpec command, Specification run) {
        return run.withValue(setting, command.findOption(name()).getValue());
    }

    private String name() {
        return "--" + setting.name();
    }
}
