package io.zhat.stan.prior;

import io.zhat.model.Prior;
import io.zhat.model.PriorCorrection;
import io.zhat.model.Warning;
import io.zhat.stan.eval.BoundProgram;
import io.zhat.stan.eval.PriorTrace;
import io.zhat.stan.source.DeepStack;
import io.zhat.stan.value.Value;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What a model's statements tell of its prior and of its observations. */
public final class PriorAnalysis {
    private record Audit(List<Warning> warnings, Optional<PriorCorrection> correction) {}

    private final PriorTrace priorTrace;
    private final TargetTerms target;
    private final StatedPriors statedPriors;
    private final AncestralPrior prior;
    private final List<Value> observations;
    private final Supplier<Audit> audit = DeepStack.once(this::audit);

    public PriorAnalysis(BoundProgram program) {
        priorTrace = program.tracePrior();
        target = new TargetTerms(priorTrace);
        statedPriors = new StatedPriors(priorTrace, target);
        prior = new AncestralPrior(priorTrace.graph(), statedPriors);
        observations = target.observations();
    }

    public Prior prior() {
        return prior;
    }

    public List<Warning> warnings() {
        return audit.get().warnings();
    }

    /** Returns the constant that the prior lacks, if it lacks any and all that it lacks is known. */
    public Optional<PriorCorrection> correction() {
        return audit.get().correction();
    }

    /** Returns the log of the factor by which the lengths of unit vectors' coordinates multiply the integral. */
    public double logRadialFactor() {
        return statedPriors.sites.stream().mapToDouble(Site::logRadialFactor).sum();
    }

    /** Returns a digest of the observed values, whatever their names, order and grouping into statements. */
    public Optional<String> observationsDigest() {
        // Rounded to floats, since two ways to compute a transformed observation may differ in the last bits.
        double[] values = observations.stream()
                .flatMapToDouble(value -> Arrays.stream(value.toDoubles()))
                .map(x -> (float) x + 0.0)
                .sorted()
                .toArray();
        if (values.length == 0) {
            return Optional.empty();
        }
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            Arrays.stream(values)
                    .forEach(value -> digest.update(
                            ByteBuffer.allocate(Double.BYTES).putDouble(value).array()));
            return Optional.of(HexFormat.of().formatHex(digest.digest()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private Audit audit() {
        Ancestry byHand =
                new Ancestry(priorTrace.graph(), Stream.concat(target.formulas(), statedPriors.unexplained.stream()));

        List<Site> improper = new ArrayList<>();
        Set<Site> unverified = new LinkedHashSet<>();
        Set<Site> flat = new HashSet<>();

        for (Law law : prior.laws) {
            for (Site site : law.sites()) {
                if (statedPriors.hasPrior(site)) {
                    if (statedPriors.repeated.contains(site)
                            || !law.equals(statedPriors.laws.getOrDefault(site, law))) {
                        unverified.add(site);
                    }
                } else if (Arrays.stream(site.value.toReals()).anyMatch(byHand::contains)) {
                    unverified.add(site);
                } else if (!site.isBounded()) {
                    improper.add(site);
                } else if (law instanceof FreeLaw free && free.wide()) {
                    unverified.add(site);
                } else {
                    flat.add(site);
                }
            }
        }
        List<Warning> found = new ArrayList<>();
        if (!improper.isEmpty()) {
            found.add(PriorWarnings.improper(improper));
        }
        if (!unverified.isEmpty()) {
            found.add(PriorWarnings.unverified(List.copyOf(unverified)));
        }
        // With no likelihood the model is a plain integral, such as the mass of a tail, and the cut is the point of it.
        boolean hasLikelihood = !observations.isEmpty() || !byHand.members.isEmpty();
        List<MissingNormaliser> missing =
                NormaliserCheck.missing(target, statedPriors, prior, flat, priorTrace.graph());
        boolean correctable =
                !missing.isEmpty() && missing.stream().allMatch(cut -> cut.isKnown() && !unverified.contains(cut.site));
        missing.forEach(cut -> found.add(PriorWarnings.truncated(cut, hasLikelihood, correctable)));
        return new Audit(List.copyOf(found), correctable ? Optional.of(correction(missing)) : Optional.empty());
    }

    private static PriorCorrection correction(List<MissingNormaliser> missing) {
        return new PriorCorrection(
                missing.stream().mapToDouble(cut -> -cut.shifts().getAverage()).sum(),
                missing.stream().mapToDouble(cut -> cut.se).reduce(0, StrictMath::hypot));
    }
}
