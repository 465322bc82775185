package io.zhat.evidence;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A model for one task, which counts evaluations and ends the task when its allowance does. */
final class MeteredModel implements Model {
    private static final long serialVersionUID = 1L;
    private static final int CLOCK_PERIOD = 16;

    /** Thrown in place of the evaluation that the allowance does not cover. */
    static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Exhausted() {
            super(null, null, false, false);
        }
    }

    private final Model model;
    private final long allowance;
    private final Deadline deadline;
    private final transient List<CountingDensity> densities = new ArrayList<>();
    private long spent;
    private boolean exhausted;

    MeteredModel(Model model, long allowance, Deadline deadline) {
        this.model = model;
        this.allowance = allowance;
        this.deadline = deadline;
    }

    Work work() {
        return densities.stream().map(CountingDensity::work).reduce(Work.NONE, Work::plus);
    }

    boolean isExhausted() {
        return exhausted;
    }

    @Override
    public Density newDensity() {
        CountingDensity density = new CountingDensity(model.newDensity());
        densities.add(density);
        return new Density() {
            @Override
            public double logDensity(double[] point) {
                spend();
                return density.logDensity(point);
            }

            @Override
            public double logDensity(double[] point, double[] gradient) {
                spend();
                return density.logDensity(point, gradient);
            }
        };
    }

    @Override
    public int dimension() {
        return model.dimension();
    }

    @Override
    public boolean hasGradient() {
        return model.hasGradient();
    }

    @Override
    public double gradientCost() {
        return model.gradientCost();
    }

    @Override
    public Optional<Prior> prior() {
        return model.prior();
    }

    @Override
    public Optional<String> explain(double[] point) {
        return model.explain(point);
    }

    private void spend() {
        if (spent >= allowance || (spent % CLOCK_PERIOD == 0 && deadline.hasPassed())) {
            exhausted = true;
            throw new Exhausted();
        }
        spent++;
    }
}
