package io.zhat.cli;

import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "pathfinder",
        description = "Make quick approximate draws, and say by Pareto k-hat whether they will do.",
        footer = {
            "  zhat pathfinder model.stan --data data.json --out runs/rough",
            "  zhat sample model.stan --data data.json --init runs/rough"
        })
final class PathfinderCommand extends RunCommand {
    @Option(
            names = "--init",
            order = 10,
            paramLabel = "FILE|RUN",
            description = "Where the paths start, as for sample [dispersed].")
    List<String> inits = new ArrayList<>();

    @Override
    List<Flag> flags() {
        return List.of(
                Flag.count(Settings.PATHS, "The number of paths of optimisation [4]."),
                Flag.count(Settings.DRAWS, "Draws for each path [1000]."),
                Flag.RESAMPLE,
                Flag.KEEP);
    }

    @Override
    Specification specification() {
        return Specification.of(Goal.PATHFINDER, "pathfinder");
    }

    @Override
    List<String> inits() {
        return inits;
    }
}
