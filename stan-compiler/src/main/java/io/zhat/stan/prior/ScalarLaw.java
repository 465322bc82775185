package io.zhat.stan.prior;

import io.zhat.stan.eval.PriorTrace;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.univariate.UnivariateDistribution;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A univariate prior within the bounds of its site.
 *
 * @param written the prior as its statement normalises it
 * @param kept what the site's bounds leave of that
 */
record ScalarLaw(Site site, PriorTrace.Score score, Interval written, Interval kept) implements Law {
    /** Returns the law that one row of a call gives, if it can be normalised and drawn from. */
    static Optional<ScalarLaw> of(Site site, PriorTrace.Score score, UnivariateDistribution distribution, int row) {
        List<Real> parameters = score.arguments().stream()
                .skip(1)
                .map(argument -> argument.get(row))
                .toList();
        Interval written = Interval.whole(distribution, parameters).within(score.lower(), score.upper());
        Interval kept = written.within(site.lower, site.upper);
        boolean usable =
                distribution.hasSampler() && !distribution.isPeriodic() && (distribution.hasTails() || !kept.isCut());
        return usable ? Optional.of(new ScalarLaw(site, score, written, kept)) : Optional.empty();
    }

    @Override
    public List<Site> sites() {
        return List.of(site);
    }

    @Override
    public List<Real> needs() {
        return Stream.concat(written.needs().stream(), Stream.of(kept.lower(), kept.upper()))
                .toList();
    }

    @Override
    public Real logDensity(Replay replay, Real[] point, Real logJacobian) {
        return kept.in(replay).logDensity(replay.of(site.value.real())).plus(logJacobian);
    }

    @Override
    public void draw(UniformRandomProvider random, Replay replay, double[] point) {
        site.place(Value.of(kept.draw(random, replay)), replay, point);
    }

    /** Returns the log of the share of the written prior that the site's bounds leave. */
    double logShare(Replay replay) {
        return kept.in(replay).logMass().value() - written.in(replay).logMass().value();
    }
}
