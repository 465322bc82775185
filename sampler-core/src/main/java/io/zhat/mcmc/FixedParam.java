package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.model.PartNames;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import java.util.List;
import java.util.Map;

/** The kernel that never moves, so that each draw has new generated quantities from the same parameters. */
@Internal
public record FixedParam() implements Kernel.Factory {
    /** CmdStan's name for it. It is no {@link Method}, since all of those converge to their target. */
    public static final String NAME = "fixed_param";

    @Override
    public Kernel create(Target target, ChainSettings settings) {
        return (position, random, report) -> {};
    }

    /** Returns what to say of its draws, in place of the warnings on chains that were meant to move. */
    public static List<Warning> judge(
            List<Warning> ofChains, List<Variable> variables, List<Map<String, double[]>> inits) {
        List<String> unset = Variable.parametersOf(variables).stream()
                .filter(parameter -> parameter.size() > 0)
                .map(Variable::name)
                .filter(name -> inits.isEmpty()
                        || inits.stream()
                                .anyMatch(init ->
                                        init.keySet().stream().noneMatch(given -> PartNames.isWithin(name, given))))
                .toList();
        if (unset.isEmpty()) {
            return ofChains.stream()
                    .filter(warning -> !warning.code().equals("stuck"))
                    .toList();
        }
        return List.of(new Warning(
                "fixed_at_random",
                "Each chain holds " + String.join(", ", unset)
                        + " at a random starting value. Give the values with --init.",
                true));
    }
}
