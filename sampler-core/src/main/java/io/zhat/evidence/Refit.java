package io.zhat.evidence;

import io.zhat.importance.CoordinateBlock;
import io.zhat.importance.FunnelComponent;
import io.zhat.importance.IncrementalMixture;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureFit;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Density;
import io.zhat.pilot.PilotJobs;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A proposal as {@link Adaptation} improves it. Each block of coordinates is refitted by a task of its own.
 *
 * @param factors one for each block
 */
record Refit(List<CoordinateBlock> blocks, List<Refit.Factor> factors) {
    /**
     * This much of a proposal's mass goes to each of three safeguards: the known modes, components at outlying draws,
     * and an even spread in case the shares are wrong. The blocks divide it, since their losses multiply.
     */
    private static final double SAFEGUARD = 0.1;

    /** Components that cover less than this share of the mass by themselves, by a factor of e^2, are let go. */
    private static final double DISPENSABLE = 0.002;

    /**
     * The mixture over one block.
     *
     * @param fit what was fitted to the points
     * @param extended that, with components at outlying draws and in the neck of a funnel
     * @param modes the normal approximations at the modes, if there are several
     * @param changed whether the last refit gave any new component
     */
    record Factor(Mixture fit, Mixture extended, @Nullable Mixture modes, boolean changed) implements Serializable {
        private static final Codec<Factor> CODEC = new Codec<>(
                (factor, out) -> {
                    factor.fit.write(out);
                    factor.extended.write(out);
                    out.writeList(Stream.ofNullable(factor.modes).toList(), modes -> modes.write(out));
                    out.writeBoolean(factor.changed);
                },
                in -> new Factor(
                        Mixture.read(in),
                        Mixture.read(in),
                        in.readList(() -> Mixture.read(in)).stream().findFirst().orElse(null),
                        in.readBoolean()));

        private Mixture guarded(double share) {
            return (modes == null ? extended : extended.with(modes, share)).levelled(share);
        }

        private Factor next(Population population, List<double[]> outliers, double share) {
            Mixture start = smallestCover(guarded(share), population);
            Mixture better = MixtureFit.improve(start, population);
            Mixture wider = FunnelComponent.added(IncrementalMixture.added(better, outliers, share), population);
            return new Factor(better, wider, modes, !extended.components().containsAll(wider.components()));
        }

        /** Returns the first of the fit and its extension that reaches all the points that {@code whole} does, or else that. */
        private Mixture smallestCover(Mixture whole, Population population) {
            Density all = whole.newSampler();
            for (Mixture part : List.of(fit, extended)) {
                Density own = part.newSampler();
                if (part.size() == whole.size()
                        || population.mean(point -> all.logDensity(point) > own.logDensity(point) + 2 ? 1 : 0)
                                < DISPENSABLE) {
                    return part;
                }
            }
            return whole;
        }
    }

    static Refit starting(Reference first, Optional<Reference> laplace) {
        return new Refit(
                first.blocks(),
                IntStream.range(0, first.blocks().size())
                        .mapToObj(b -> new Factor(
                                first.factors().get(b),
                                first.factors().get(b),
                                laplace.map(modes -> modes.factors().get(b))
                                        .filter(modes -> modes.size() > 1)
                                        .orElse(null),
                                true))
                        .toList());
    }

    Reference proposal() {
        return new Reference(
                blocks,
                factors.stream()
                        .map(factor -> factor.guarded(SAFEGUARD / blocks.size()))
                        .toList(),
                0);
    }

    boolean changed() {
        return factors.stream().anyMatch(Factor::changed);
    }

    boolean hasFunnel() {
        return factors.stream().anyMatch(factor -> factor.fit().hasFunnel());
    }

    /** Returns the fit to a population, with further components at {@code outliers}. */
    Refit next(PilotJobs jobs, Population population, List<double[]> outliers) {
        List<CoordinateBlock> all = blocks;
        List<Factor> before = factors;
        List<Factor> after = jobs.run(
                "refit",
                all.size(),
                Factor.CODEC,
                (model, b, random) -> Optional.of(before.get(b)
                        .next(
                                population.marginal(all.get(b)),
                                outliers.stream().map(all.get(b)::of).toList(),
                                SAFEGUARD / all.size())));
        return new Refit(blocks, after);
    }
}
