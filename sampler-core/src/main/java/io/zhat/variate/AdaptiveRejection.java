package io.zhat.variate;

import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import io.zhat.simd.PortableMath;
import org.apache.commons.rng.UniformRandomProvider;

/** Rejection from a {@link Hull} that each rejected point tightens. */
final class AdaptiveRejection implements Variate {
    private static final long serialVersionUID = 1L;

    /** So many of the first proposals skip the squeeze, which would hide a dip between two knots. */
    private static final int CHECKED_PROPOSALS = 100;

    /** The first knots reach out until the log density is this far below its highest. */
    private static final double DEPTH = 2000;

    private final Curve logDensity;
    private final Hull first;

    AdaptiveRejection(Curve logDensity, Bounds support, double start) {
        this.logDensity = logDensity;
        if (!support.contains(start) || !Double.isFinite(logDensity.at(start))) {
            throw new BadInputException("adaptive rejection must start where the density is positive, not at " + start);
        }
        first = new Hull(support);
        first.add(start, logDensity.at(start));
        reachOut(start, -1);
        reachOut(start, 1);
        first.requireFiniteMass();
    }

    /** Adds knots at growing distances, or ever nearer to a bound. */
    private void reachOut(double start, int direction) {
        double x = start;
        double step = 1e-3 * Math.max(1, Math.abs(start));
        for (int knots = 0, nearBound = 0; nearBound < 8 && step < 1e100; step *= 1.5) {
            double bound = direction < 0 ? first.lower() : first.upper();
            double next = x + direction * step;
            if ((bound - next) * direction <= 0) {
                next = (x + bound) / 2;
                nearBound += knots > 0 ? 1 : 0;
            }
            double height = logDensity.at(next);
            first.add(next, height);
            if (height > Double.NEGATIVE_INFINITY) {
                x = next;
                if (++knots >= 2 && height < first.highest() - DEPTH) {
                    return;
                }
            }
        }
    }

    @Override
    public Sampler sampler(UniformRandomProvider random) {
        Hull hull = new Hull(first);
        return new Sampler() {
            private long proposals;

            @Override
            public void next(double[] draw) {
                while (true) {
                    double x = hull.draw(random);
                    if (!(hull.lower() < x && x < hull.upper())) {
                        continue;
                    }
                    double level = hull.ceilingAtDraw() + PortableMath.log(Inversion.openUniform(random));
                    draw[0] = x;
                    if (++proposals > CHECKED_PROPOSALS && level <= hull.floor(x)) {
                        return;
                    }
                    double height = logDensity.at(x);
                    double knot = hull.informative(x);
                    hull.add(knot, knot == x ? height : logDensity.at(knot));
                    if (level <= height) {
                        return;
                    }
                }
            }
        };
    }
}
