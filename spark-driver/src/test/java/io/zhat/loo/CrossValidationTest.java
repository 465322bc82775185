package io.zhat.loo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.draws.DrawsLayout;
import io.zhat.folder.RunFolder;
import io.zhat.folder.StoredRun;
import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.store.Location;
import io.zhat.summary.MadeRun;
import io.zhat.task.ThreadRunner;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrossValidationTest {
    private static final DrawsLayout LAYOUT = new DrawsLayout(List.of(), List.of(Variable.parameter("log_lik", 3)));

    @TempDir
    Path folder;

    private CrossValidation validate(String name, MadeRun.Values values) {
        RunFolder run = MadeRun.of(folder.resolve(name), LAYOUT, 4, 1000, values);
        return CrossValidation.of(name, StoredRun.finished(run).draws(), "log_lik", ThreadRunner.onAllCores());
    }

    /** A log likelihood that is N(m, s^2) over the draws has the harmonic mean exp(m - s^2 / 2). */
    @Test
    void totalsAreWithinFourMonteCarloErrorsAndDifferencesArePaired() {
        CrossValidation good = validate("good", (chain, draw, i) -> -i + 0.3 * MadeRun.normal(chain, draw, i));
        assertThat(good.elpd().estimate()).isCloseTo(-3 - 3 * 0.045, within(4 * good.mcse()));
        assertThat(good.warnings()).isEmpty();

        CrossValidation worse = validate("worse", (chain, draw, i) -> -2 * i + 0.3 * MadeRun.normal(chain, draw, i));
        assertThat(worse.minus(good).estimate()).isCloseTo(-3, within(1e-9));
        assertThat(worse.minus(good).se()).isCloseTo(Math.sqrt(3), within(1e-9));
        assertThat(new Ranking(List.of(worse, good)).table()).containsPattern("(?s)good.*worse.* -3\\.00 +1\\.73");
    }

    @Test
    void anInfluentialObservationIsNamed() {
        CrossValidation run =
                validate("run", (chain, draw, i) -> -(i == 1 ? 2 : 0.05) * Math.pow(MadeRun.normal(chain, draw, i), 2));
        assertThat(run.warnings())
                .singleElement()
                .matches(Warning::unreliable)
                .extracting(Warning::message)
                .asString()
                .contains("1 of 3", "log_lik[2]");
        assertThat(run.mcse()).isNaN();
    }

    @Test
    void aLogLikelihoodThatIsMissingOrNotFiniteIsRefused() {
        assertThatThrownBy(
                        () -> validate("run", (chain, draw, i) -> chain == 1 && draw == 4 && i == 2 ? Double.NaN : 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("log_lik[3] is NaN in draw 5 of chain 2");
        RunFolder run = RunFolder.open(Location.local(folder.resolve("run")));
        assertThatThrownBy(() ->
                        CrossValidation.of("run", StoredRun.finished(run).draws(), "ll", ThreadRunner.onAllCores()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no draws of ll");
    }
}
