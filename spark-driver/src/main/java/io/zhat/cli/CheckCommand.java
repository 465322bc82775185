package io.zhat.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.folder.ResultJson;
import io.zhat.input.Inputs;
import io.zhat.input.LoadedModel;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.tree.Program;
import io.zhat.store.Locations;
import java.util.ArrayList;
import java.util.List;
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
        Inputs inputs = Inputs.of(Locations.of(Map.of()));
        ObjectNode result = ResultJson.bare("check");
        List<Warning> warnings = new ArrayList<>();
        String verdict;
        Optional<Program> withoutData = !modelOptions.source(0).isStan() || !modelOptions.data.isEmpty()
                ? Optional.empty()
                : Optional.of(FrontEnd.check(modelOptions.source(0).sources(inputs)))
                        .filter(program -> !program.data().isEmpty());
        if (withoutData.isPresent()) {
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
        print(result.putPOJO("warnings", warnings), out -> out.println(modelOptions.name + verdict));
        return ExitStatus.DONE;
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
