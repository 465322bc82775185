package io.zhat.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.evidence.HardIntegrals;
import io.zhat.evidence.KnownIntegral;
import io.zhat.evidence.Runners;
import io.zhat.importance.WeightedDraws;
import io.zhat.model.BadInputException;
import io.zhat.task.TaskRunner;
import io.zhat.task.ThreadRunner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Whole runs on densities that need each part of the search. Tolerances are four standard errors. */
class ModeSearchTest {
    private static final EvidenceSettings SETTINGS = EvidenceSettings.of(1).withTargetSe(0.05);

    @Test
    void coldDrawsFindASpikeThatTheBroadModeHides() {
        SearchSummary search = assertRight(HardIntegrals.spike(12, 0.28, 0.1), SETTINGS);

        assertThat(search.modes()).hasSize(2);
        // 1,024 draws give a share of 0.9 an error of 0.01.
        assertThat(search.modes().get(0).mass()).isCloseTo(0.9, within(0.04));
        assertThat(search.modes().get(0).place()).startsWith("x[1] = 0.2");
    }

    /** Each coordinate has a narrow peak that 1 draw in 100 hits. All four at once take 10^8 draws. */
    @Test
    void redrawsFindOnePeakAtATime() {
        KnownIntegral one = HardIntegrals.humps(
                new double[] {1e-6, 1}, new double[] {1, 0.002}, new double[] {0}, new double[] {0.7});
        KnownIntegral four = HardIntegrals.withPrior(4, 4 * Math.log(1 + 1e-6), (x, gradient) -> {
            double sum = 0;
            double[] slope = new double[1];
            for (int i = 0; i < x.length; i++) {
                sum += one.formula().at(new double[] {x[i]}, slope);
                gradient[i] = slope[0];
            }
            return sum;
        });

        assertRight(four, SETTINGS);
    }

    @Test
    void modesThatFactoriseAreNotListed() {
        SearchSummary search = assertRight(HardIntegrals.wells(12), SETTINGS);

        assertThat(search.blocks()).isEqualTo(12);
        assertThat(search.modeCount()).isEqualTo(4096);
        assertThat(search.modes()).hasSize(24);
    }

    /** At a mode, moving one coordinate leaves the other's gradient at zero. Yet only half of the combinations are modes. */
    @Test
    void blocksThatOnlySeemIndependentAreJoinedAgain() {
        assertThat(assertRight(HardIntegrals.chessboard(5, 3), SETTINGS).blocks())
                .isEqualTo(1);
    }

    @Test
    void labellingsAreFoldedAndTheDrawsHaveThemAll() {
        KnownIntegral model = labelled(0);
        TaskRunner runner = new ThreadRunner(1).with(model);
        EvidenceRun run = EvidenceRun.start(model, SETTINGS);
        EvidenceResult result = run.finish(runner);
        WeightedDraws draws = run.draws(6000);

        assertThat(result.logZ()).isCloseTo(model.logZ(), within(4 * result.se()));
        assertThat(result.search().labels()).isEqualTo(3);
        assertThat(result.search().modeCount()).isEqualTo(1);
        double[][] points = runner.run("draws", draws.batches(), draws::batch).stream()
                .flatMap(batch -> Arrays.stream(batch.values()))
                .toArray(double[][]::new);
        double ascending =
                Arrays.stream(points).filter(x -> x[0] < x[1] && x[1] < x[2]).count();
        assertThat(ascending / points.length).isCloseTo(1.0 / 6, within(4 * Math.sqrt(5.0 / 36 / points.length)));
    }

    @Test
    void aSpikeOnOneLabellingUndoesTheFold() {
        assertThat(assertRight(labelled(6), SETTINGS).labels()).isEqualTo(1);
    }

    @Test
    void labelsThatCoincideAreNotFolded() {
        assertThat(assertRight(HardIntegrals.humps(new double[] {1}, new double[] {0.5}, new double[5]), SETTINGS)
                        .labels())
                .isEqualTo(1);
    }

    @Test
    void aSupportThatIsASmallPartOfThePriorIsFound() {
        KnownIntegral model = HardIntegrals.ascending(6);

        Support.require(model, SearchSettings.DEFAULT, 1);
        assertRight(model, SETTINGS);
    }

    @Test
    void aHintAddsANeedleAndLosesNothing() {
        double[] needle = {2, -1, 0.5, 1.5};
        KnownIntegral model = HardIntegrals.humps(new double[] {1, 1}, new double[] {1, 1e-4}, new double[4], needle);

        SearchSummary search =
                assertRight(model, SETTINGS.withSearch(SearchSettings.DEFAULT.withHints(List.of(Map.of("x", needle)))));

        assertThat(search.modeCount()).isEqualTo(2);
    }

    @Test
    void effortWidensTheSearchAndLeavesItsTasksAsLong() {
        KnownIntegral model = KnownIntegral.twoModes(2, 0.5, 2, 0.5);
        List<Integer> widths = new ArrayList<>();
        for (double effort : new double[] {1, 3}) {
            List<Integer> counts = new ArrayList<>();
            EvidenceRun.estimate(
                    Runners.observed(model, (name, count) -> {
                        if (name.equals("search for modes")) {
                            counts.add(count);
                        }
                    }),
                    SETTINGS.withEffort(effort));
            widths.add(counts.get(0));
        }

        assertThat(widths).containsExactly(16, 48);
        assertThatThrownBy(() -> SETTINGS.withEffort(0)).isInstanceOf(BadInputException.class);
    }

    /** Returns a hump of mass 1 at each order of (-1, 0, 1), and a spike of the given mass beside one of them. */
    private static KnownIntegral labelled(double spike) {
        return HardIntegrals.humps(
                new double[] {1, 1, 1, 1, 1, 1, spike},
                new double[] {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.002},
                new double[][] {
                    {-1, 0, 1}, {-1, 1, 0}, {0, -1, 1}, {0, 1, -1}, {1, -1, 0}, {1, 0, -1}, {1.02, 0.02, -1.02}
                });
    }

    private static SearchSummary assertRight(KnownIntegral model, EvidenceSettings settings) {
        EvidenceResult result = EvidenceRun.estimate(new ThreadRunner(1).with(model), settings);
        assertThat(result.warnings()).isEmpty();
        assertThat(result.logZ()).isCloseTo(model.logZ(), within(4 * result.se()));
        assertThat(result.search().agreed()).isTrue();
        return result.search();
    }
}
