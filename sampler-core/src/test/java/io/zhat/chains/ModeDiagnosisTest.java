package io.zhat.chains;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.api.Fit;
import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import io.zhat.mcmc.Targets;
import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Chains are started in modes that are too far apart to be crossed. */
class ModeDiagnosisTest {
    private static final double[] DATA = {-3.1, -3, -2.9, 2.8, 2.9, 3, 3.1, 3.2};

    @Test
    void swappedComponentsWithTheirWeightAreOnlyLabels() {
        Fit fit = sampleBothLabellings(mixture(0));
        assertThat(fit.isReliable()).isFalse();
        assertThat(codes(fit)).startsWith("label_switching").contains("rhat").doesNotContain("multiple_modes");
        assertThat(fit.warnings().get(0).message()).contains("2 components are numbered in mu, theta");
    }

    @Test
    void aPriorThatTellsComponentsApartMakesThemModes() {
        Fit fit = sampleBothLabellings(mixture(0.01));
        assertThat(codes(fit)).startsWith("multiple_modes").doesNotContain("label_switching");
        assertThat(fit.warnings().get(0).message()).contains("--method tempering");
    }

    /** The two coordinates can be exchanged, but that does not take the mode at (-1, -1) to the one at (1, 1). */
    @Test
    void aSymmetryDoesNotHideModesThatItDoesNotJoin() {
        Model model = Targets.of(2, (x, gradient) -> {
            double centre = Math.signum(x[0] + x[1]);
            gradient[0] = -400 * (x[0] - centre);
            gradient[1] = -400 * (x[1] - centre);
            return -200 * (Math.pow(x[0] - centre, 2) + Math.pow(x[1] - centre, 2));
        });
        Fit fit = sample(model, List.of(Map.of("x", new double[] {-1, -1}), Map.of("x", new double[] {1, 1})));
        assertThat(codes(fit)).startsWith("multiple_modes").doesNotContain("label_switching");
        assertThat(fit.warnings().get(0).message()).contains("even with the elements of x sorted");
    }

    @Test
    void chainsThatOnlyMixSlowlyAreGivenNeitherCause() {
        Model model = Targets.of(1, (x, gradient) -> {
            gradient[0] = -x[0];
            return -0.5 * x[0] * x[0];
        });
        Fit fit = Zhat.onThreads(1)
                .withSeed(1)
                .sample(model, Sampling.metropolis().stepSize(0.01).draws(500));
        assertThat(codes(fit)).contains("rhat").doesNotContain("label_switching", "multiple_modes");
    }

    private static Model mixture(double tilt) {
        return Model.builder()
                .vector("mu", 2)
                .parameter("theta", Bounds.between(0, 1))
                .logDensity(values -> {
                    double[] mu = values.vector("mu");
                    double theta = values.get("theta");
                    double sum = tilt * mu[0] - 0.02 * (mu[0] * mu[0] + mu[1] * mu[1]);
                    for (double y : DATA) {
                        sum += Math.log(theta * Math.exp(-8 * Math.pow(y - mu[0], 2))
                                + (1 - theta) * Math.exp(-8 * Math.pow(y - mu[1], 2)));
                    }
                    return sum;
                })
                .build();
    }

    private static Fit sampleBothLabellings(Model model) {
        return sample(model, List.of(Map.of("mu", new double[] {-3, 3}), Map.of("mu", new double[] {3, -3})));
    }

    private static Fit sample(Model model, List<Map<String, double[]>> starts) {
        return Zhat.onThreads(1)
                .withSeed(1)
                .sample(model, Sampling.automatic().inits(starts).draws(500));
    }

    private static List<String> codes(Fit fit) {
        return fit.warnings().stream().map(Warning::code).toList();
    }
}
