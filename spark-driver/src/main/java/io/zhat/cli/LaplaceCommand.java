package io.zhat.cli;

import io.zhat.spec.Goal;
import io.zhat.spec.Specification;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "laplace",
        description = "Find the mode, the normal approximation there, and its log Z.",
        footer = "  zhat laplace model.stan --data data.json")
final class LaplaceCommand extends RunCommand {
    @Option(
            names = "--init",
            order = 10,
            paramLabel = "FILE",
            description = "Where to start the search, as JSON or R dump, or 0. Repeatable [dispersed].")
    List<String> inits = new ArrayList<>();

    @Override
    List<Flag> flags() {
        return List.of(Flag.NORMALISE_PRIORS, Flag.SHARD);
    }

    @Override
    Specification specification() {
        return Specification.of(Goal.LAPLACE, "laplace");
    }

    @Override
    List<String> inits() {
        return inits;
    }
}
