package io.zhat.tempering;

import io.zhat.importance.LogSpace;
import io.zhat.importance.WeightedSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.slice.Walker;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Runs independent ladders on a fixed plan, for one thread. */
public final class TemperingSampler implements WeightedSampler {
    /** The draws that a ladder hands over, evenly spaced in its scans, which are at least as many. */
    public static final int DRAWS = 128;

    private final LadderPlan plan;
    private final Ladder ladder;
    private long roundTrips;

    public TemperingSampler(Model model, LadderPlan plan) {
        this.plan = plan;
        ladder = new Ladder(model, plan.prior(), plan.fitted());
    }

    /** Runs a ladder, and returns the log of an estimate whose mean is Z once the chains have mixed. */
    public double next(RandomStream random) {
        return run(random, walker -> {});
    }

    @Override
    public void nextGroup(RandomStream random, Visitor visitor) {
        List<Walker> draws = new ArrayList<>();
        int spacing = plan.scans() / DRAWS;
        int[] seen = {0};
        double logZ = run(random, walker -> {
            if (++seen[0] % spacing == 0) {
                draws.add(walker.copy());
            }
        });
        draws.forEach(draw -> visitor.accept(draw.point(), draw.logTarget(), logZ - PortableMath.log(draws.size())));
    }

    /** Returns how many draws of the prior have reached the target, in the kept scans of all ladders so far. */
    public long roundTrips() {
        return roundTrips;
    }

    @Override
    public Work work() {
        return ladder.work();
    }

    private double run(RandomStream random, Consumer<Walker> visitor) {
        if (!ladder.start(random)) {
            return LogSpace.ZERO;
        }
        ladder.run(plan.burnIn(), random, walker -> {});
        Ladder.Measures measures = ladder.measure(plan.scans(), random, visitor);
        roundTrips += measures.roundTrips();
        // The log is about normal and centred, so its exponential would be too large by half its variance.
        return Double.isFinite(measures.variance()) ? measures.logZ() - measures.variance() / 2 : LogSpace.ZERO;
    }
}
