package io.zhat.mcmc;

import io.zhat.adapt.Tuning;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import org.jspecify.annotations.Nullable;

/**
 * NUTS with a short cut for targets that are nearly normal. NUTS goes half way round an orbit, which mirrors the point:
 * that helps the mean, but leaves the distance from the centre much as it was. A quarter of an orbit gives an
 * independent draw, in two to four steps. Each transition chooses between the two at random, so both stay exact.
 */
final class QuarterOrbit implements Kernel {
    /** A little over a quarter: the correlation is -0.37, which makes up for rejections, and that of squares 0.14. */
    private static final double ANGLE = 1.95;
    /** One transition in so many is by NUTS, which finds its way through a tail that warm-up did not see. */
    private static final int NUTS_PERIOD = 10;
    /** The number of steps is rounded down by at most this, so they are at most a tenth longer than the tuned ones. */
    private static final double SLACK = 0.25;
    /** A target that needs more is not so normal after all, or the user has asked for caution. */
    private static final int MOST_STEPS = 4;

    private final Kernel nuts;
    private final Target target;
    private final int maxDepth;
    private @Nullable Kernel shortCut;

    QuarterOrbit(Kernel nuts, Target target, int maxDepth) {
        this.nuts = nuts;
        this.target = target;
        this.maxDepth = maxDepth;
    }

    @Override
    public void tune(Tuning tuning) {
        nuts.tune(tuning);
        int steps = (int) Math.ceil(ANGLE / tuning.stepSize() - SLACK);
        shortCut = null;
        if (tuning.nearlyNormal() && steps <= MOST_STEPS && steps < 1 << maxDepth) {
            shortCut = Hmc.withSteps(new Leapfrog(target.density()), target.dimension(), steps);
            // A leapfrog step of size e turns a standard normal's orbit by 2 asin(e / 2).
            shortCut.tune(tuning.withStepSize(2 * PortableMath.sin(ANGLE / steps / 2)));
        }
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        (shortCut == null || random.nextInt(NUTS_PERIOD) == 0 ? nuts : shortCut).step(position, random, report);
    }

    @Override
    public double stepSize() {
        return nuts.stepSize();
    }
}
