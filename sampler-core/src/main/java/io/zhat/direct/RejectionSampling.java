package io.zhat.direct;

import io.zhat.importance.ImportanceSampler;
import io.zhat.importance.LogWeights;
import io.zhat.importance.WeightSums;
import io.zhat.importance.WeightedSampler;
import io.zhat.model.BadInputException;
import io.zhat.model.Constrainer;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Exact, independent draws: a proposal is kept with probability p / (M q), where M q is the envelope. */
public record RejectionSampling(Envelope envelope, long draws, int count, long seed)
        implements Batches<RejectionSampling.Tally> {
    /** A run that is expected to take more nanoseconds than this, ten minutes of one core, is refused. */
    private static final double BUDGET = 6e11;

    /** Returns the batches, unless they would not finish. */
    public static RejectionSampling of(Model model, Envelope envelope, long draws, long seed) {
        int count = Batches.countFor(model, draws);
        double proposals = draws / envelope.acceptance();
        if (!(envelope.acceptance() > 0.01 || proposals * (model.gradientCost() + 1000) <= BUDGET)) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "rejection sampling cannot finish in %d dimension%s with this envelope: it would accept a share of"
                            + " about %.1g, so %d draws would take %.1g proposals. Use the method nuts or importance",
                    model.dimension(),
                    model.dimension() == 1 ? "" : "s",
                    envelope.acceptance(),
                    draws,
                    proposals));
        }
        return new RejectionSampling(envelope, draws, count, seed);
    }

    /**
     * What became of the proposals.
     *
     * @param ratios p / q of all of them, whose mean is Z
     * @param above how many lay above a fitted envelope
     * @param excess the mass of those above it, in draws
     */
    public record Tally(WeightSums ratios, long accepted, long above, double excess, Work work)
            implements Serializable {
        public Tally plus(Tally other) {
            return new Tally(
                    ratios.plus(other.ratios),
                    accepted + other.accepted,
                    above + other.above,
                    excess + other.excess,
                    work.plus(other.work));
        }

        public double acceptanceRate() {
            return (double) accepted / ratios.count();
        }

        private List<Warning> warnings() {
            if (above == 0) {
                return List.of();
            }
            // A mean's own error is worth sqrt(n) draws, but what the envelope cuts off may lie far out.
            boolean matters = excess > 0.05 * Math.sqrt((double) accepted);
            String message = String.format(
                    Locale.ROOT,
                    "%d of %d proposals lay above the fitted envelope, so the draws lack about %.1g of the mass%s",
                    above,
                    ratios.count(),
                    excess / accepted,
                    matters ? ". Use the method importance or nuts." : ", which is little beside their error.");
            return List.of(new Warning("above_envelope", message, matters));
        }
    }

    /** Returns the doubts about the draws, and about their Z as the model's evidence. */
    public List<Warning> warnings(Model model, Tally total) {
        return Stream.of(total.warnings(), Caveats.forDraws(model, model.evidenceWarnings()))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Tally make(Model model, int index, Sink sink) {
        Batch batch = new Batch(model, index, sink);
        ImportanceSampler sampler = new ImportanceSampler(model, envelope.proposal());
        int wanted = Batches.share(draws, count, index);
        double patience = (10.0 * wanted + 100) / envelope.acceptance();
        for (long proposals = 0; batch.accepted < wanted; proposals++) {
            if (proposals > patience) {
                throw new BadInputException("rejection sampling cannot finish: it accepted " + batch.accepted + " of "
                        + proposals + " proposals, far fewer than its pilot. Use the method nuts or importance");
            }
            sampler.nextGroup(batch.random, batch);
        }
        Work work = index == 0 ? sampler.work().plus(envelope.work()) : sampler.work();
        return new Tally(batch.ratios.finish().sums(), batch.accepted, batch.above, batch.excess, work);
    }

    private final class Batch implements WeightedSampler.Visitor {
        final RandomStream random;
        final LogWeights.Accumulator ratios = new LogWeights.Accumulator();
        long accepted;
        long above;
        double excess;
        private final Model model;
        private final Constrainer constrainer;
        private final RandomStream noise;
        private final double[] values;
        private final Sink sink;

        Batch(Model model, int index, Sink sink) {
            this.model = model;
            this.sink = sink;
            random = RandomStream.of(seed, "rejection", index);
            noise = RandomStream.of(seed, "generated quantities", index);
            constrainer = model.newConstrainer();
            values = new double[Variable.sizeOf(model.variables())];
        }

        @Override
        public void accept(double[] point, double logDensity, double logRatio) {
            ratios.add(logRatio);
            double logChance = logRatio - envelope.logBound();
            if (logChance > Envelope.ROUNDING) {
                if (!envelope.fitted()) {
                    throw Envelope.pierced(model, point, logRatio, envelope.logBound());
                }
                above++;
                excess += StrictMath.expm1(logChance);
            }
            if (random.nextDouble() < PortableMath.exp(logChance)) {
                accepted++;
                constrainer.constrain(point, noise, values);
                sink.accept(values, logDensity, 0);
            }
        }
    }
}
