package io.zhat.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.adapt.Metric;
import io.zhat.adapt.TransportMap;
import io.zhat.adapt.Tuning;
import io.zhat.linalg.Cholesky;
import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeapfrogTest {
    private static final double[] POINT = {0.3, -0.8, 0.5};
    private static final double[] MOMENTUM = {-0.7, 0.4, 1.1};

    private final Density funnel = Targets.funnel(3, 3).newDensity();
    private final Metric metric = Metric.dense(Cholesky.of(new double[][] {{2, 0, 0}, {0.5, 1, 0}, {-0.3, 0.2, 0.7}})
            .orElseThrow());

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void stepsBackLeadToTheStart(double curvature) {
        Leapfrog leapfrog = new Leapfrog(funnel);
        leapfrog.tune(Tuning.of(metric, 0.2).withCurvature(curvature), 1);
        double[] momentum = MOMENTUM.clone();
        PhasePoint phase = place(leapfrog, funnel, POINT, momentum);
        run(leapfrog, 20, 1, phase, momentum);
        assertThat(Math.abs(phase.position.point()[0] - POINT[0])).isGreaterThan(0.1);
        run(leapfrog, 20, -1, phase, momentum);
        assertThat(phase.position.point()).containsExactly(POINT, within(1e-10));
        assertThat(momentum).containsExactly(MOMENTUM, within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void halvingTheStepQuartersTheEnergyError(double curvature) {
        double coarse = energyError(funnel, metric, 0.02, 50, curvature);
        assertThat(coarse / energyError(funnel, metric, 0.01, 100, curvature)).isCloseTo(4, within(0.02));
    }

    @Test
    void theCorrectionIsExactOnAStandardNormal() {
        Density normal = Targets.normal(3, 0, 1).newDensity();
        assertThat(energyError(normal, Metric.identity(3), 1, 7, 1)).isCloseTo(0, within(1e-13));
        assertThat(Math.abs(energyError(normal, Metric.identity(3), 1, 7, 0))).isGreaterThan(0.01);
    }

    @Test
    void splitStepsAreReversible() {
        Trajectory trajectory = new Trajectory(new Leapfrog(funnel), 3);
        trajectory.tune(new Tuning(TransportMap.IDENTITY, metric, 1, 1, true, 10, 1, false));
        RandomStream random = RandomStream.of(1, "split", 0);
        PhasePoint phase = new PhasePoint(3);
        double[][] momenta = new double[3][3];
        int split = 0;
        for (int trial = 0; trial < 500; trial++) {
            Position start = new Position(3);
            start.moveTo(new double[] {-4, 0.1 * random.nextNormal(), 0.1 * random.nextNormal()}, 0);
            start.evaluate(funnel, true);
            trajectory.launch(start, random, phase, momenta[0]);
            if (trajectory.step(1, phase, momenta[0], momenta[1]) && trajectory.hasSplit()) {
                split++;
                assertThat(trajectory.step(-1, phase, momenta[1], momenta[2])).isTrue();
                assertThat(phase.position.point()).containsExactly(start.point(), within(1e-8));
            }
        }
        assertThat(split).isGreaterThan(100);
    }

    private static double energyError(Density density, Metric metric, double stepSize, int steps, double curvature) {
        Leapfrog leapfrog = new Leapfrog(density);
        leapfrog.tune(Tuning.of(metric, stepSize).withCurvature(curvature), 1);
        double[] momentum = MOMENTUM.clone();
        PhasePoint phase = place(leapfrog, density, POINT, momentum);
        double before = phase.energy;
        run(leapfrog, steps, 1, phase, momentum);
        return phase.energy - before;
    }

    private static PhasePoint place(Leapfrog leapfrog, Density density, double[] point, double[] momentum) {
        Position position = new Position(point.length);
        position.moveTo(point, 0);
        position.evaluate(density, true);
        PhasePoint phase = new PhasePoint(point.length);
        leapfrog.place(position, momentum, phase);
        return phase;
    }

    private static void run(Leapfrog leapfrog, int steps, int direction, PhasePoint phase, double[] momentum) {
        for (int i = 0; i < steps; i++) {
            leapfrog.step(direction, phase, momentum, phase, momentum);
        }
    }
}
