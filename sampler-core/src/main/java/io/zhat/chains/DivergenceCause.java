package io.zhat.chains;

import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.Verdict;
import io.zhat.mcmc.GradientFaults;
import io.zhat.model.Warning;
import io.zhat.run.Session;
import io.zhat.run.TaskStore;
import java.util.List;

/** Tells the divergences that come from a gradient which is not finite. The draws cannot, and no step size helps. */
final class DivergenceCause {
    private DivergenceCause() {}

    /** Returns the warnings, with that on divergences naming such a cause if the chains met one. */
    static List<Warning> named(
            List<Warning> warnings, List<ChainHealth> chains, List<ChainMark> marks, ChainPlan plan, Session session) {
        List<ChainMark> suspects = marks.stream()
                .filter(mark ->
                        mark.state().exists() && chains.get(mark.chain()).divergences() > 0)
                .toList();
        if (suspects.isEmpty()) {
            return warnings;
        }
        TaskStore states = session.store().forTasks();
        GradientFaults faults = session.tasks()
                .reduce(
                        "find the cause of the divergences",
                        suspects.size(),
                        (model, i) -> RunningChain.restore(
                                        model,
                                        plan,
                                        suspects.get(i).chain(),
                                        states.read(suspects.get(i).state()))
                                .gradientFaults(),
                        GradientFaults::plus);
        if (faults.count() == 0) {
            return warnings;
        }
        String place = session.model().explain(faults.firstPoint()).orElse("");
        return warnings.stream()
                .map(warning -> warning.code().equals(Verdict.DIVERGENCES)
                        ? Verdict.ofDivergences(chains, faults.count(), place)
                        : warning)
                .toList();
    }
}
