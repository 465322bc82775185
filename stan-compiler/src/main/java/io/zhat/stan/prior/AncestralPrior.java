package io.zhat.stan.prior;

import io.zhat.model.Density;
import io.zhat.model.Prior;
import io.zhat.stan.backend.CompiledDensity;
import io.zhat.stan.backend.TraceCompiler;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.source.DeepStack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** The product of the laws of all sites, drawn from parents to children. */
final class AncestralPrior implements Prior {
    /** Beyond this, the transform of a bounded coordinate has reached its bound in floating point. */
    private static final double FARTHEST = 1e3;

    final List<Law> laws;
    private final List<Site> sites;
    private final Ancestry ancestry;
    private final int dimension;
    private final Supplier<CompiledDensity> density = DeepStack.once(this::compile);

    AncestralPrior(Graph priorTrace, StatedPriors statedPriors) {
        sites = statedPriors.sites;
        dimension = sites.stream().mapToInt(site -> site.dimension).sum();
        Map<Site, Law> bySite = new LinkedHashMap<>();
        for (Site site : sites) {
            Law stated = statedPriors.laws.get(site);
            bySite.put(
                    site,
                    stated != null
                            ? stated
                            : JointLaw.flat(site).map(Law.class::cast).orElseGet(() -> FreeLaw.of(site)));
        }
        ancestry = new Ancestry(
                priorTrace,
                Stream.concat(
                        sites.stream()
                                .flatMap(site ->
                                        Stream.concat(site.needs().stream(), Arrays.stream(site.value.toReals()))),
                        DrawOrder.distinct(bySite).stream().flatMap(law -> law.needs().stream())));
        laws = DrawOrder.of(bySite, ancestry);
    }

    @Override
    public Density newDensity() {
        return density.get().newDensity();
    }

    @Override
    public void draw(UniformRandomProvider random, double[] point) {
        draw(random, new Replay(ancestry), point);
    }

    @Override
    public boolean isComplete() {
        return laws.stream().noneMatch(law -> law instanceof FreeLaw free && free.wide());
    }

    /**
     * Draws, and returns whether that gave a point with a density. It may not: a value can underflow to its bound, or be
     * an invalid argument of a later prior. The model has no density there either, so such a draw has weight zero.
     */
    boolean draw(UniformRandomProvider random, Replay replay, double[] point) {
        Arrays.fill(point, 0);
        boolean valid = true;
        try {
            for (Law law : laws) {
                law.draw(random, replay, point);
            }
        } catch (Rejection rejection) {
            valid = false;
        }
        for (int i = 0; i < point.length; i++) {
            if (!Double.isFinite(point[i])) {
                point[i] = point[i] > 0 ? FARTHEST : -FARTHEST;
                valid = false;
            }
        }
        return valid;
    }

    /** Returns the numbers that draws and densities need. */
    Stream<Real> needs() {
        return ancestry.members.stream().mapToObj(ancestry.graph::real);
    }

    int dimension() {
        return dimension;
    }

    private CompiledDensity compile() {
        Graph trace = Graph.trace();
        Real[] point = trace.inputs(dimension);
        Replay replay = new Replay(ancestry);
        Map<Site, Real> jacobians = new HashMap<>();
        for (Site site : sites) {
            trace.setSite(site.declaration.span().start());
            jacobians.put(
                    site, site.constrain(Arrays.copyOfRange(point, site.start, site.start + site.dimension), replay));
        }
        List<Real> terms = new ArrayList<>();
        for (Law law : laws.stream()
                .sorted(Comparator.comparingInt(law -> law.sites().get(0).start))
                .toList()) {
            trace.setSite(law.sites().get(0).declaration.span().end());
            terms.add(law.logDensity(
                    replay,
                    point,
                    Real.sum(law.sites().stream().map(jacobians::get).toArray(Real[]::new))));
        }
        return TraceCompiler.density(trace, Real.sum(terms.toArray(Real[]::new)));
    }
}
