package io.zhat.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.importance.LogSpace;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.pilot.PilotMemory;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.TaskRunner;
import io.zhat.task.ThreadRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EvidenceRunTest {
    private static final KnownIntegral MODEL = KnownIntegral.funnel(3, 2);
    private static final TaskRunner RUNNER = new ThreadRunner(2).with(MODEL);
    private static final EvidenceSettings SETTINGS = EvidenceSettings.of(7).withTargetSe(0.01);

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "BRIDGE", "SMC"})
    void neitherThreadsNorCheckpointsChangeABit(EvidenceMethod method) {
        EvidenceSettings settings = SETTINGS.withMethod(method);
        EvidenceRun run = EvidenceRun.start(MODEL, settings);
        Random cuts = new Random(1);
        while (!run.isFinished()) {
            run = saveAndRestore(run, settings);
            run.step(RUNNER, new Pace(1 + cuts.nextInt(4), 0, PilotMemory.NONE));
        }
        assertThat(saveAndRestore(run, settings).result())
                .isEqualTo(EvidenceRun.estimate(new ThreadRunner(1).with(MODEL), settings));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "SMC"})
    void aPilotThatRemembersItsTasksEvaluatesNothingAndPlansTheSame(EvidenceMethod method) {
        AtomicLong calls = new AtomicLong();
        TaskRunner runner = new ThreadRunner(2).with(counted(calls));
        EvidenceSettings settings = SETTINGS.withMethod(method);
        Pace pace = new Pace(2, 1, new Remembered(new ConcurrentHashMap<>()));
        EvidenceRun first = EvidenceRun.start(runner.model(), settings);
        first.step(runner, pace);
        assertThat(calls.getAndSet(0)).isPositive();

        EvidenceRun second = EvidenceRun.start(runner.model(), settings);
        second.step(runner, pace);
        assertThat(calls).hasValue(0);
        assertThat(second.finish(runner)).isEqualTo(first.finish(runner));

        calls.set(0);
        EvidenceRun.start(runner.model(), settings.withSeed(8)).step(runner, pace);
        assertThat(calls.get()).isPositive();
    }

    private record Remembered(Map<String, byte[]> outcomes) implements PilotMemory {
        @Override
        public Optional<StateReader> recall(String key) {
            return Optional.ofNullable(outcomes.get(key)).map(StateReader::new);
        }

        @Override
        public void offer(String key, double seconds, Consumer<StateWriter> outcome) {
            StateWriter out = new StateWriter();
            outcome.accept(out);
            outcomes.put(key, out.toBytes());
        }
    }

    private static KnownIntegral counted(AtomicLong calls) {
        return KnownIntegral.of(MODEL.dimension(), MODEL.logZ(), (x, gradient) -> {
            calls.incrementAndGet();
            return MODEL.formula().at(x, gradient);
        });
    }

    @Test
    void aFinishedRunGoesOnToASmallerTarget() {
        EvidenceRun run = EvidenceRun.start(MODEL, SETTINGS);
        EvidenceResult first = run.finish(RUNNER);
        assertThat(saveAndRestore(run, SETTINGS).isFinished()).isTrue();
        EvidenceResult extended =
                saveAndRestore(run, SETTINGS.withTargetSe(0.002)).finish(RUNNER);
        assertThat(first.se()).isGreaterThan(0.002);
        assertThat(extended.se()).isLessThanOrEqualTo(0.002);
        assertThat(extended.logZ()).isCloseTo(MODEL.logZ(), within(4 * extended.se()));
    }

    @ParameterizedTest
    @ValueSource(longs = {50, 2_000, 30_000, 400_000})
    void aBudgetOfEvaluationsIsKeptAndCounted(long budget) {
        AtomicLong calls = new AtomicLong();

        EvidenceResult result = EvidenceRun.estimate(
                new ThreadRunner(2).with(counted(calls)),
                SETTINGS.withTargetSe(1e-5).withMaxEvaluations(budget));
        assertThat(result.work().evaluations()).isEqualTo(calls.get()).isBetween(budget / 2, budget);
        assertThat(result.warnings()).extracting(Warning::code).contains("target_se_not_reached");
        assertThat(result.logZ()).isFinite();
        assertThat(result.reliable()).isEqualTo(budget == 400_000);
    }

    @Test
    void progressTowardsAFarTargetFollowsTheBudget() {
        EvidenceRun run = EvidenceRun.start(MODEL, SETTINGS.withTargetSe(1e-6).withMaxEvaluations(1_000_000));
        List<Double> shown = new ArrayList<>();
        while (!run.isFinished()) {
            run.step(RUNNER, new Pace(2, 0, PilotMemory.NONE));
            shown.add(run.progress());
        }
        assertThat(shown).hasSizeGreaterThan(10).isSorted().endsWith(1.0);
    }

    @Test
    void aDeadlineThatHasPassedLeavesAnUnreliableEstimate() {
        EvidenceResult result = EvidenceRun.estimate(RUNNER, SETTINGS.withMaxSeconds(1e-9));
        assertThat(result.warnings()).extracting(Warning::code).contains("target_se_not_reached", "pilot_cut_short");
        assertThat(result.work().evaluations()).isLessThan(10);
    }

    @Test
    void invalidPointsAreCountedAndCarryNoMass() {
        KnownIntegral half = KnownIntegral.of(1, 0.5 * Math.log(Math.PI / 2), (x, gradient) -> {
            gradient[0] = -x[0];
            return x[0] < 0 ? Double.NaN : -0.5 * x[0] * x[0];
        });
        EvidenceResult result = EvidenceRun.estimate(new ThreadRunner(2).with(half), SETTINGS);
        assertThat(result.work().invalid()).isPositive();
        assertThat(result.reliable()).isTrue();
        assertThat(result.logZ()).isCloseTo(half.logZ(), within(4 * result.se()));
    }

    @Test
    void badSettingsAndModelsAreRefused() {
        assertThatThrownBy(() -> SETTINGS.withTargetSe(Double.NaN)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> SETTINGS.withMaxEvaluations(0)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> SETTINGS.withMaxSeconds(-1)).isInstanceOf(BadInputException.class);
        Model nowhere = KnownIntegral.of(2, LogSpace.ZERO, (x, gradient) -> LogSpace.ZERO);
        assertThatThrownBy(() -> EvidenceRun.estimate(new ThreadRunner(1).with(nowhere), SETTINGS))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("finite");
    }

    private static EvidenceRun saveAndRestore(EvidenceRun run, EvidenceSettings settings) {
        StateWriter out = new StateWriter();
        run.save(out);
        return EvidenceRun.restore(MODEL, settings, new StateReader(out.toBytes()));
    }
}
