package io.zhat.cli;

import io.zhat.batch.LaplaceResults;
import io.zhat.laplace.LaplaceMethod;
import io.zhat.model.Model;
import io.zhat.run.Inputs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    Job prepare(Model model, long seed, Inputs inputs) {

        List<Map<String, double[]>> values = StartingValues.read(inits, model, inputs);
        LaplaceMethod.check(model, values, seed);
        return session -> LaplaceResults.laplace(values, session);
    }
}
