package io.zhat.stan.prior;

import io.zhat.stan.eval.PriorTrace;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.univariate.Distributions;
import io.zhat.stan.library.univariate.UnivariateDistribution;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Gives each site the first prior that the model states for it, and notes what keeps that from being the whole story. */
final class StatedPriors {
    /** A prior that bounds or an order cut by a share with no closed form. {@code values} draws it without them. */
    record Clipped(
            List<Site> sites,
            PriorTrace.Score score,
            List<Real> needs,
            BiFunction<UniformRandomProvider, Replay, double[]> values) {}

    final List<Site> sites = new ArrayList<>();
    final Map<Site, Law> laws = new LinkedHashMap<>();
    final List<Clipped> clipped = new ArrayList<>();
    /** The variates that are neither observations nor the sites of a stated law. */
    final List<Real> unexplained = new ArrayList<>();

    /** The sites with a second prior, whose product with the first is not normalised. */
    final Set<Site> repeated = new HashSet<>();

    private final Map<Integer, Site> siteOfNode = new HashMap<>();
    private final Set<Site> taken = new HashSet<>();

    StatedPriors(PriorTrace priorTrace, TargetTerms target) {
        List<List<Site>> byParameter =
                priorTrace.parameters().stream().map(Site::of).toList();
        byParameter.forEach(sites::addAll);
        for (Site site : sites) {
            Arrays.stream(site.value.toReals()).forEach(element -> siteOfNode.put(element.node(), site));
        }
        Set<PriorTrace.Score> terms = Collections.newSetFromMap(new IdentityHashMap<>());
        priorTrace.scores().forEach((node, score) -> {
            if (target.isTerm(node) && score.call().callee() instanceof Callee.BuiltIn) {
                terms.add(score);
            }
        });
        target.scores().filter(score -> !score.variate().isConstant()).forEach(score -> {
            Set<Integer> explained = terms.contains(score) ? assign(score) : new HashSet<>();
            Arrays.stream(score.variate().toReals())
                    .filter(element -> !explained.remove(element.node()))
                    .forEach(unexplained::add);
        });
        for (int i = 0; i < byParameter.size(); i++) {
            List<Site> own = byParameter.get(i);
            if (!own.isEmpty() && own.get(0).isOrdered()) {
                Value value = priorTrace.parameters().get(i).value();
                int length = value.extent(value.rank() - 1);
                IntStream.range(0, own.size() / length)
                        .forEach(item -> joinOrdered(own.subList(item * length, (item + 1) * length)));
            }
        }
    }

    /** Returns whether the model gives the site a prior that is known, though perhaps not one to draw from. */
    boolean hasPrior(Site site) {
        return taken.contains(site);
    }

    /** Takes what laws it can from a call, and returns the nodes of their sites. */
    private Set<Integer> assign(PriorTrace.Score score) {
        Set<Integer> explained = new HashSet<>();
        Predicate<Law> take = law -> {
            boolean free = law.sites().stream().noneMatch(taken::contains);
            if (free) {
                taken.addAll(law.sites());
                law.sites()
                        .forEach(site ->
                                Arrays.stream(site.value.toReals()).forEach(element -> explained.add(element.node())));
            } else {
                repeated.addAll(law.sites());
            }
            return free;
        };
        UnivariateDistribution univariate =
                Distributions.named(score.distribution()).orElse(null);
        if (univariate != null
                && score.arguments().stream()
                        .allMatch(argument -> argument.rank() == 0 || argument.hasShapeOf(score.variate()))) {
            for (int row = 0; row < score.variate().size(); row++) {
                Site site = siteOfNode.get(score.variate().get(row).node());
                if (site != null && site.isScalar()) {
                    ScalarLaw.of(site, score, univariate, row).filter(take).ifPresent(law -> laws.put(site, law));
                } else if (site != null && row == 0) {
                    FreeLaw.ofCentredNormal(site, score).filter(take).ifPresent(law -> laws.put(site, law));
                }
            }
        }
        for (JointLaw law : JointLaw.of(score, siteOfNode)) {
            if (!take.test(law)) {
                continue;
            }
            if (law.sites().stream().anyMatch(site -> site.hasLower() || site.hasUpper())) {
                clipped.add(new Clipped(
                        law.sites(),
                        score,
                        law.needs(),
                        (random, replay) -> law.drawValues(random, replay).toDoubles()));
            } else {
                law.sites().forEach(site -> laws.put(site, law));
            }
        }
        return explained;
    }

    /** Where the priors of an ordered vector differ, each element is drawn above the one before it. */
    private void joinOrdered(List<Site> vector) {
        List<ScalarLaw> elements = vector.stream()
                .map(laws::get)
                .filter(ScalarLaw.class::isInstance)
                .map(ScalarLaw.class::cast)
                .toList();
        if (elements.size() < vector.size() || vector.size() < 2) {
            return;
        }
        ScalarLaw first = elements.get(0);
        if (elements.stream().allMatch(law -> law.written().isSameAs(first.written()))) {
            SortedLaw sorted = new SortedLaw(vector, first);
            vector.forEach(site -> laws.put(site, sorted));
        } else if (elements.stream()
                .allMatch(law -> law.written().needs().stream().allMatch(Real::isConstant))) {
            clipped.add(new Clipped(
                    vector,
                    first.score(),
                    List.of(),
                    (random, replay) -> elements.stream()
                            .mapToDouble(law -> law.written().draw(random, replay))
                            .toArray()));
        }
    }
}
