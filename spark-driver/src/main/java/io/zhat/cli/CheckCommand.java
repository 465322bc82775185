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
import java.util.Optional;
import java.util.stream.Stream;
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

    @Mixin
    ConfOption conf = new ConfOption();

    @Override
    int execute() {
        Locations locations = conf.locations();
        Inputs inputs = Inputs.of(locations);
        ObjectNode result = ResultJson.bare("check");
        List<Warning> warnings = new ArrayList<>();
        String verdict;
        ModelSource source = modelOptions.source(0);
        Optional<Program> program =
                source.isStan() ? Optional.of(FrontEnd.checkStrictly(source.sources(inputs))) : Optional.empty();
        boolean alone = program.isPresent() && source.data().isEmpty();
        Optional<ShardingChoice.Finding> shards =
                source.isStan() && !source.data().isEmpty()
                        ? ShardingChoice.examine(source.sources(inputs), CommandData.of(source, inputs, locations))
                        : Optional.empty();
        if (shards.filter(ShardingChoice.Finding::unread).isPresent()) {
            warnings.addAll(program.orElseThrow().warnings());
            verdict = " is a valid program for the columns of its table. A run checks the rows as it reads them.";
        } else if (alone && !program.orElseThrow().data().isEmpty()) {
            warnings.addAll(program.orElseThrow().warnings());
            verdict = " is a valid program. With --data, its data and its starting point are checked too.";
        } else {
            try {
                verdict = compile(inputs, warnings, result);
            } catch (BadInputException fault) {
                if (!alone) {
                    throw fault;
                }
                // Stan's own compiler accepts such a program too.
                warnings.addAll(program.orElseThrow().warnings());
                warnings.add(new Warning("cannot_run", String.valueOf(fault.getMessage()), false));
                verdict = " is a valid program, but it cannot be run.";
            }
        }
        warnings.forEach(warning -> terminal().warn(warning.message()));
        shards.ifPresent(found -> result.put("shards", found.obstacle().isEmpty())
                .put("shard_obstacle", found.obstacle().orElse(null)));
        String line = modelOptions.name + verdict;
        print(result.putPOJO("warnings", warnings), out -> {
            out.println(line);
            shards.map(CheckCommand::describe).ifPresent(out::println);
        });
        return ExitStatus.DONE;
    }

    /** Returns the verdict, and adds what else compiling the model shows. */
    private String compile(Inputs inputs, List<Warning> warnings, ObjectNode result) {
        LoadedModel loaded = modelOptions.load(inputs, 0);
        Model model = loaded.model();
        warnings.addAll(Stream.of(loaded.warnings(), model.evidenceWarnings(), startWarning(model))
                .flatMap(List::stream)
                .toList());
        result.put("dimension", model.dimension());
        return " is valid, with " + model.dimension() + " unconstrained parameter"
                + (model.dimension() == 1 ? "." : "s.");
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
