package io.zhat.pilot;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A model for one task, which counts evaluations and ends the task when its allowance does. */
public final class MeteredModel extends ForwardingModel {
    private static final long serialVersionUID = 1L;
    private static final int CLOCK_PERIOD = 16;

    /** Thrown in place of the evaluation that the allowance does not cover. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Exhausted() {
            super(null, null, false, false);
        }
    }

    private final long allowance;
    private final Deadline deadline;
    private final transient List<CountingDensity> densities = new ArrayList<>();
    private long spent;
    private boolean exhausted;

    public MeteredModel(Model model, long allowance, Deadline deadline) {
        super(model);
        this.allowance = allowance;
        this.deadline = deadline;
    }

    public Work work() {
        return densities.stream().map(CountingDensity::work).reduce(Work.NONE, Work::plus);
    }

    /** Returns the number of evaluations so far. */
    public long spent() {
        return spent;
    }

    public boolean isExhausted() {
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

            @Override
            public void logDensities(IntFunction<double @Nullable []> points, double[] results) {
                density.logDensities(
                        i -> {
                            double[] point = points.apply(i);
                            if (point != null) {
                                spend();
                            }
                            return point;
                        },
                        results);
            }
        };
    }

    private void spend() {
        if (spent >= allowance || (spent % CLOCK_PERIOD == 0 && deadline.hasPassed())) {
            exhausted = true;
            throw new Exhausted();
        }
        spent++;
    }
}
