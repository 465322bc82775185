package io.zhat.stan.prior;

import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** An ordered vector whose elements all have the prior of the first: K independent draws, sorted, in any of K! orders. */
record SortedLaw(List<Site> sites, ScalarLaw first) implements Law {
    @Override
    public List<Real> needs() {
        return first.needs();
    }

    @Override
    public Real logDensity(Replay replay, Real[] point, Real logJacobian) {
        Interval interval = first.kept().in(replay);
        return sites.stream()
                .map(site -> interval.logDensity(replay.of(site.value.real())))
                .reduce(logJacobian.plus(logOrders()), Real::plus);
    }

    @Override
    public void draw(UniformRandomProvider random, Replay replay, double[] point) {
        double[] values = new double[sites.size()];
        Arrays.setAll(values, i -> first.kept().draw(random, replay));
        Arrays.sort(values);
        for (int i = 0; i < values.length; i++) {
            sites.get(i).place(Value.of(values[i]), replay, point);
        }
    }

    /** Returns the log of the share of the written prior that is in order. */
    double logShare(Replay replay) {
        return sites.size() * first.logShare(replay) - logOrders();
    }

    private double logOrders() {
        return Gammas.lgamma(Real.of(sites.size() + 1.0)).value();
    }
}
