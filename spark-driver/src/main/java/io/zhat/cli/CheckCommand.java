package io.zhat.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.folder.ResultJson;
import io.zhat.input.CommandData;
import io.zhat.input.Inputs;
import io.zhat.input.LoadedModel;
import io.zhat.input.ModelSource;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.stan.ShardingChoice;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.tree.Program;
import io.zhat.store.Locations;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "check",
        description =
                "Compile a model, check the data against it if there are any, and print warnings. Needs no Spark.",
        footer = "  zhat check model.stan --data data.json")
final class CheckCommand extends ZhatCommand {
    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Override
    int execute() {
        Locations locations = Locations.of(Map.of());
        Inputs inputs = Inputs.of(locations);
        ObjectNode result = ResultJson.bare("check");
        List<Warning> warnings = new ArrayList<>();
        String verdict;
        Optional<Program> withoutData = !modelOptions.source(0).isStan() || !modelOptions.data.isEmpty()
                ? Optional.empty()
                : Optional.of(FrontEnd.check(modelOptions.source(0).sources(inputs)))
                        .filter(program -> !program.data().isEmpty());
        ModelSource source = modelOptions.source(0);
        Optional<ShardingChoice.Finding> shards =
                source.isStan() && !source.data().isEmpty()
                        ? ShardingChoice.examine(source.sources(inputs), CommandData.of(source, inputs, locations))
                        : Optional.empty();
        if (shards.filter(ShardingChoice.Finding::unread).isPresent()) {
            warnings.addAll(FrontEnd.check(source.sources(inputs)).warnings());
            verdict = " is a valid program for the columns of its table. A run checks the rows as it reads them.";
        } else if (withoutData.isPresent()) {
            warnings.addAll(withoutData.get().warnings());
            verdict = " is a valid program. With --data, its data and its starting point are checked too.";
        } else {
            LoadedModel loaded = modelOptions.load(inputs, 0);
            Model model = loaded.model();
            warnings.addAll(loaded.warnings());
            warnings.addAll(model.evidenceWarnings());
            warnings.addAll(startWarning(model));
            result.put("dimension", model.dimension());
            verdict = " is valid, with " + model.dimension() + " unconstrained parameter"
                    + (model.dimension() == 1 ? "." : "s.");
        }
        warnings.forEach(warning -> terminal().warn(warning.message()));
        shards.ifPresent(found -> result.put("shards", found.obstacle().isEmpty())
                .put("shard_obstacle", found.obstacle().orElse(null)));
        print(result.putPOJO("warnings", warnings), out -> {
            out.println(modelOptions.name + verdict);
            shards.map(CheckCommand::describe).ifPresent(out::println);
        });
        return ExitStatus.DONE;
    }

    private static String describe(ShardingChoice.Finding found) {
        String rows = String.format(Locale.ROOT, found.unread() ? "about %,d rows" : "%,d rows", found.rows());
        return found.obstacle()
                .map(line -> "It runs as a whole, and does not shard:\n" + line)
                .orElse("It is a sum over " + rows + ", so it can shard.");
    }

    /** Only a warning here, because a run can be given its start with {@code --init}. */
    private static List<Warning> startWarning(Model model) {
        try {
            Chain.checkStart(model, ChainSettings.of(Method.defaultFor(model)), 0, 0);
            return List.of();
        } catch (BadInputException e) {
            return List.of(new Warning("no_start", String.valueOf(e.getMessage()), false));
        }
    }
}
