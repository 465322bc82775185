package io.zhat.evidence;

import io.zhat.diagnostics.Verdict;
import io.zhat.importance.WeightSums;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.smc.Stage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns a plan and its tally into a result, with the reasons to doubt it. */
record Assessment(Plan plan, Tally tally) {
    /** Fewer weights have too short a tail to fit. */
    private static final int FEWEST_FOR_TAIL = 200;

    private static final int SHOWN_TAIL = 200;

    boolean hasHeavyTail() {
        return tally.units() >= FEWEST_FOR_TAIL && tally.weights().hasHeavyTail();
    }

    EvidenceResult result(Model model, double targetSe) {
        Estimate estimate = tally.estimate();
        double shape =
                tally.units() < FEWEST_FOR_TAIL ? Double.NaN : tally.weights().paretoShape();
        List<Warning> warnings = new ArrayList<>(model.evidenceWarnings());
        warnings.addAll(plan.warnings());
        if (hasHeavyTail()) {
            warnings.addAll(Verdict.ofWeights(shape, tally.units()));
        }
        if (tally.effectiveSize() < plan.estimator().leastEffectiveSize()) {
            warnings.add(Doubts.fewUnits(tally.effectiveSize()));
        }
        plan.floors().stream()
                .filter(floor -> floor.exceeds(estimate))
                .findFirst()
                .ifPresent(floor -> warnings.add(Doubts.disagreement(floor, estimate)));
        if (!(estimate.se() <= targetSe)) {
            warnings.add(Doubts.targetNotReached(estimate.se(), targetSe));
        }
        return new EvidenceResult(
                estimate.logZ(),
                estimate.se(),
                plan.estimator().method(),
                plan.reasons(),
                List.copyOf(warnings),
                plan.work().plus(tally.work()),
                tally.units(),
                tally.effectiveSize(),
                shape,
                details());
    }

    private EvidenceResult.Details details() {
        List<EvidenceResult.Progress> progress = new ArrayList<>();
        List<Double> replicates = new ArrayList<>();
        double perUnit = (double) tally.work().evaluations() / tally.units();
        long units = 0;
        for (WeightSums block : tally.weights().blocks()) {
            int index = progress.size();
            units += block.count();
            Estimate soFar = tally.estimate(0, index + 1);
            progress.add(new EvidenceResult.Progress(
                    plan.work().evaluations() + Math.round(units * perUnit), soFar.logZ(), soFar.se()));
            replicates.add(tally.estimate(index, index + 1).logZ());
        }
        double[] tail = tally.weights().tail();
        double logMean = tally.weights().sums().logMean();
        return new EvidenceResult.Details(
                List.copyOf(progress),
                List.copyOf(replicates),
                Arrays.stream(tail)
                        .skip(Math.max(0, tail.length - SHOWN_TAIL))
                        .mapToObj(log -> log - logMean)
                        .toList(),
                plan.estimator().schedule().stages().stream().map(Stage::beta).toList());
    }
}
