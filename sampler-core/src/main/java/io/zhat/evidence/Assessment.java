package io.zhat.evidence;

import io.zhat.diagnostics.Verdict;
import io.zhat.importance.WeightSums;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns a plan and its tally into a result, with the reasons to doubt it. */
record Assessment(Plan plan, Tally tally) {

    private static final int SHOWN_TAIL = 200;

    boolean hasHeavyTail() {
        return tally.units() >= Thresholds.FEWEST_FOR_TAIL && tally.weights().hasHeavyTail();
    }

    EvidenceResult result(Model model, double targetSe) {
        LogZ estimate = tally.estimate();
        double shape = tally.units() < Thresholds.FEWEST_FOR_TAIL
                ? Double.NaN
                : tally.weights().paretoShape();
        List<Warning> warnings = new ArrayList<>(model.evidenceWarnings());
        warnings.addAll(plan.warnings());
        warnings.addAll(plan.estimator().warnings(tally));
        if (hasHeavyTail()) {
            warnings.addAll(Verdict.ofWeights(shape, tally.units()));
        }
        if (tally.effectiveSize() < plan.estimator().units().leastEffective()) {
            warnings.add(EvidenceWarnings.fewUnits(tally.effectiveSize()));
        }
        plan.lowerBounds().stream()
                .filter(bound -> bound.exceeds(estimate))
                .findFirst()
                .ifPresent(bound -> warnings.add(EvidenceWarnings.disagreement(bound, estimate)));
        if (!(estimate.se() <= targetSe)) {
            warnings.add(EvidenceWarnings.targetNotReached(estimate.se(), targetSe));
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
                details(),
                plan.search().orElse(null));
    }

    private EvidenceResult.Details details() {
        List<EvidenceResult.Progress> progress = new ArrayList<>();
        List<Double> replicates = new ArrayList<>();
        double perUnit = (double) tally.work().evaluations() / tally.units();
        long units = 0;
        for (WeightSums block : tally.weights().blocks()) {
            int index = progress.size();
            units += block.count();
            LogZ soFar = tally.estimate(0, index + 1);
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
                plan.estimator().temperatures());
    }
}
