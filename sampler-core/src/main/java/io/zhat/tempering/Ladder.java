package io.zhat.tempering;

import io.zhat.diagnostics.Samples;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.slice.Walker;
import io.zhat.task.Work;
import java.util.List;
import java.util.function.Consumer;

/**
 * Non-reversible parallel tempering (Syed et al. 2022) with two legs that meet at the target (Surjanovic et al. 2022).
 * The leg from the prior brings modes that the fit lacks, and the short leg from the fit moves between those it has.
 */
final class Ladder {
    /** The spread of so many stretches of a run gives its own variance, roughly. */
    private static final int STRETCHES = 4;

    final LegChains prior;
    final LegChains fitted;
    private boolean even;

    Ladder(Model model, Leg prior, Leg fitted) {
        this.prior = new LegChains(model, prior);
        this.fitted = new LegChains(model, fitted);
    }

    /** Starts afresh, and returns false if a reference gave no draw with mass. */
    boolean start(RandomStream random) {
        even = false;
        return prior.start(random) && fitted.start(random);
    }

    /** Makes scans, and shows the target's walker after each. The legs' sums then cover just these scans. */
    void run(int scans, RandomStream random, Consumer<Walker> visitor) {
        List.of(prior, fitted).forEach(LegChains::forget);
        for (int scan = 0; scan < scans; scan++) {
            even = !even;
            prior.scan(fitted.target(), even, random);
            fitted.scan(prior.target(), !even, random);
            visitor.accept(fitted.target());
        }
    }

    /**
     * What a run measured.
     *
     * @param logZ by the fitted leg, whose few stones have the smaller error
     * @param variance of that, from its spread within the run
     * @param roundTrips on the leg from the prior
     */
    record Measures(double logZ, double variance, int roundTrips) {}

    /** Makes at least so many scans, in stretches. */
    Measures measure(int scans, RandomStream random, Consumer<Walker> visitor) {
        double[] logZs = new double[STRETCHES];
        int roundTrips = 0;
        for (int i = 0; i < STRETCHES; i++) {
            run((scans + STRETCHES - 1) / STRETCHES, random, visitor);
            logZs[i] = fitted.logZ();
            roundTrips += prior.roundTrips();
        }
        return new Measures(Samples.mean(logZs), Samples.variance(logZs) / STRETCHES, roundTrips);
    }

    Work work() {
        return prior.moves.work().plus(fitted.moves.work());
    }
}
