package io.zhat.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Reference;
import io.zhat.importance.WeightSums;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.pilot.Deadline;
import io.zhat.pilot.PilotJobs;
import io.zhat.pilot.PilotMemory;
import io.zhat.random.RandomStream;
import io.zhat.search.SearchSettings;
import io.zhat.smc.AdaptiveSmc;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.TaskRunner;
import io.zhat.task.ThreadRunner;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Provokes each warning and each fallback. Where the pilot would mend an honest model, the model changes behind its back.
 * Tolerances are four standard errors.
 */
class ReliabilityTest {
    private static final EvidenceSettings SETTINGS = EvidenceSettings.of(1).withTargetSe(0.05);

    /** Thousands of narrow peaks of very unequal heights: a small search finds a different best one each time. */
    @Test
    void searchesThatDisagreeAreNotReliable() {
        KnownIntegral comb = HardIntegrals.withPrior(1, Double.NaN, (x, gradient) -> {
            long tooth = Math.round(1e5 * x[0]);
            double offset = 1e5 * x[0] - (double) tooth;
            double height = -15 * Math.log(RandomStream.of(1, "tooth", tooth).nextDouble());
            gradient[0] = -x[0] - 1e5 * height * Math.PI * Math.sin(2 * Math.PI * offset);
            return height * Math.pow(Math.cos(Math.PI * offset), 2) - 0.5 * x[0] * x[0];
        });

        EvidenceResult result = estimate(comb, SETTINGS.withEffort(0.01).withMaxEvaluations(10_000_000));

        assertThat(result.search().agreed()).isFalse();
        assertUnreliable(result, "modes_missed");
        assertThat(result.warnings())
                .extracting(Warning::message)
                .anyMatch(message -> message.contains("--effort 0.04"));
    }

    @Test
    void modesTooManyToListAreLeftToAnnealingFromThePrior() {
        KnownIntegral model = HardIntegrals.chessboard(60, 2);

        EvidenceResult result = estimate(model, SETTINGS.withEffort(0.004).withMaxEvaluations(10_000_000));

        assertThat(result.search().agreed()).isFalse();
        assertThat(result.reasons()).anyMatch(reason -> reason.contains("starts from the prior"));
        assertRight(result, model.logZ());
    }

    @Test
    void aSearchThatFindsNothingToFitIsInconclusive() {
        KnownIntegral atom =
                HardIntegrals.withPrior(1, LogSpace.ZERO, (x, gradient) -> x[0] == 0.25 ? 0 : LogSpace.ZERO);
        SearchSettings hinted =
                SearchSettings.DEFAULT.withEffort(0.01).withHints(List.of(Map.of("x", new double[] {0.25})));

        assertUnreliable(
                estimate(atom, SETTINGS.withSearch(hinted).withMaxEvaluations(10_000_000)), "search_inconclusive");
    }

    @Test
    void fitsThatKeepFindingMassAreNotSettled() {
        double[] rise = {0};
        KnownIntegral skewed = KnownIntegral.skewed(2);
        Model rising = KnownIntegral.of(
                2, Double.NaN, (x, gradient) -> skewed.formula().at(x, gradient) + rise[0]);
        TaskRunner runner = Runners.observed(rising, (name, count) -> rise[0] += name.equals("trial") ? 5 : 0);

        assertUnreliable(EvidenceRun.estimate(runner, SETTINGS), "not_settled");
    }

    @Test
    void anEstimateBelowThePilotsDisagrees() {
        assertUnreliable(finishedOn(normal(1, -1), SETTINGS), "estimates_disagree");
    }

    @Test
    void unevenWeightsAreNotReliable() {
        EvidenceResult result = finishedOn(shifted(), SETTINGS.withMethod(EvidenceMethod.IMPORTANCE));

        assertUnreliable(result, "pareto_k");
        assertUnreliable(result, "low_ess");
    }

    @Test
    void autoRestartsUnevenWeightsByAnnealing() {
        EvidenceResult result = finishedOn(shifted(), SETTINGS);

        assertThat(result.method()).isEqualTo(EvidenceMethod.SMC);
        assertThat(result.reasons()).anyMatch(reason -> reason.contains("starts afresh"));
        assertRight(result, 0);
    }

    @Test
    void aBudgetTooSmallForAnnealingLeavesImportanceSampling() {
        Model model = normal(1, 0);
        PilotLog log = new PilotLog();
        PilotJobs jobs = new PilotJobs(
                new ThreadRunner(1).with(model), 1, Work.NONE, 1_000_000, Deadline.after(1e9), PilotMemory.NONE);
        Estimator importance = ImportanceEstimator.of(Reference.PRIOR, WeightSums.NONE);
        List<AdaptiveSmc> runs = Candidate.anneal(jobs, Reference.PRIOR);

        assertThat(new EstimatorChoice(jobs, SETTINGS, log)
                        .annealed(runs, importance)
                        .method())
                .isEqualTo(EvidenceMethod.SMC);
        assertThat(new EstimatorChoice(jobs, SETTINGS.withMaxEvaluations(100), log).annealed(runs, importance))
                .isSameAs(importance);
        assertThat(new EstimatorChoice(jobs, SETTINGS, log).annealed(List.of(), importance))
                .isSameAs(importance);
        assertThat(log.reasons).hasSize(2);
    }

    @Test
    void aPilotThatABudgetCutShortIsMadeAgainWithALargerOne() {
        KnownIntegral model = HardIntegrals.spike(12, 0.28, 0.1);
        EvidenceRun small = finished(model, SETTINGS.withMaxEvaluations(5000));
        assertUnreliable(small.result(), "pilot_cut_short");

        assertRight(restored(small, model, SETTINGS).finish(new ThreadRunner(1).with(model)), model.logZ());
    }

    @Test
    void moreEffortSearchesAgainAndKeepsWhatWasFound() {
        double[] needle = {2, -1, 0.5};
        KnownIntegral model = HardIntegrals.humps(new double[] {1, 1}, new double[] {1, 1e-4}, new double[3], needle);
        EvidenceRun hinted = finished(
                model,
                SETTINGS.withSearch(SearchSettings.DEFAULT.withHints(List.of(Map.of("x", needle))))
                        .withEffort(0.01)
                        .withMaxEvaluations(10_000_000));
        assertThat(restored(hinted, model, SETTINGS.withEffort(0.01).withMaxEvaluations(10_000_000))
                        .isFinished())
                .isTrue();

        EvidenceResult wider = restored(hinted, model, SETTINGS.withEffort(0.02).withMaxEvaluations(10_000_000))
                .finish(new ThreadRunner(1).with(model));

        assertThat(wider.search().effort()).isEqualTo(0.02);
        assertThat(wider.logZ()).isCloseTo(model.logZ(), within(4 * wider.se()));
        // Only the first search is given the old modes, so the second shows that such a needle cannot be found.
        assertUnreliable(wider, "modes_missed");
    }

    @Test
    void annealingThatWasNotTriedIsReplacedAndNotPassed() {
        List<String> jobs = new ArrayList<>();

        EvidenceResult result = EvidenceRun.estimate(
                Runners.observed(KnownIntegral.normal(61), (name, count) -> jobs.add(name)), SETTINGS);

        assertThat(result.search().annealing()).isEqualTo("not_tried");
        assertThat(result.search().rounds()).isGreaterThan(1);
        assertThat(jobs).contains("pilot chains");
    }

    private static KnownIntegral normal(double width, double logZ) {
        return HardIntegrals.humps(new double[] {Math.exp(logZ)}, new double[] {width}, new double[8]);
    }

    private static KnownIntegral shifted() {
        double[] centre = new double[8];
        Arrays.fill(centre, 1.6);
        return HardIntegrals.humps(new double[] {1}, new double[] {0.7}, centre);
    }

    /** Makes the pilot on a standard normal, and the estimate on another model. */
    private static EvidenceResult finishedOn(Model other, EvidenceSettings settings) {
        EvidenceRun run = EvidenceRun.start(normal(1, 0), settings);
        run.step(new ThreadRunner(1).with(normal(1, 0)));
        return restored(run, other, settings).finish(new ThreadRunner(1).with(other));
    }

    private static EvidenceRun finished(Model model, EvidenceSettings settings) {
        EvidenceRun run = EvidenceRun.start(model, settings);
        run.finish(new ThreadRunner(1).with(model));
        return run;
    }

    private static EvidenceRun restored(EvidenceRun run, Model model, EvidenceSettings settings) {
        StateWriter out = new StateWriter();
        run.save(out);
        return EvidenceRun.restore(model, settings, new StateReader(out.toBytes()));
    }

    private static EvidenceResult estimate(Model model, EvidenceSettings settings) {
        return finished(model, settings).result();
    }

    private static void assertUnreliable(EvidenceResult result, String code) {
        assertThat(result.warnings())
                .filteredOn(Warning::unreliable)
                .extracting(Warning::code)
                .contains(code);
    }

    private static void assertRight(EvidenceResult result, double logZ) {
        assertThat(result.warnings()).isEmpty();
        assertThat(result.logZ()).isCloseTo(logZ, within(4 * result.se()));
    }
}
