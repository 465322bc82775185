package io.zhat.direct;

import io.zhat.derivative.Coordinates;
import io.zhat.evidence.EvidenceMethod;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.importance.Proposal;
import io.zhat.importance.Reference;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.search.SearchSettings;
import io.zhat.simd.PortableMath;
import io.zhat.task.TaskRunner;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.Locale;

/**
 * A bound on a model's density: p is at most exp(logBound) times the proposal's q.
 *
 * @param fitted whether zhat found the bound, and the user did not vouch for it
 * @param acceptance the share of proposals that a pilot expects to be accepted
 * @param work what the pilot took
 */
public record Envelope(Proposal proposal, double logBound, boolean fitted, double acceptance, Work work)
        implements Serializable {
    /** A point may exceed the bound by this much in the log, which is rounding where the envelope touches. */
    static final double ROUNDING = 1e-7;

    /** Beyond this, the highest ratio cannot be found by a search, and would let too little through if it were. */
    private static final int MAX_FITTED_DIMENSION = 30;

    private static final long PILOT_EVALUATIONS = 5_000_000;
    private static final double MARGIN = PortableMath.log(1.1);

    /** Refuses a model for which no envelope should be fitted, before any work is spent on it. */
    public static void requireFittable(Model model) {
        if (model.dimension() > MAX_FITTED_DIMENSION) {
            throw new BadInputException("rejection sampling cannot finish in " + model.dimension()
                    + " dimensions: its acceptance rate falls exponentially with the dimension, and an envelope is fitted"
                    + " in at most " + MAX_FITTED_DIMENSION + ". Use the method nuts or importance");
        }
    }

    /** Fits a mixture with Cauchy tails to the model, and raises it until it covers the highest ratio that is found. */
    public static Envelope fit(TaskRunner runner, long seed) {
        requireFittable(runner.model());
        EvidenceRun pilot = EvidenceRun.start(
                runner.model(),
                EvidenceSettings.of(seed)
                        .withMethod(EvidenceMethod.IMPORTANCE)
                        .withSearch(SearchSettings.DEFAULT.withoutFolding())
                        .withTargetSe(0.1)
                        .withMaxEvaluations(PILOT_EVALUATIONS));
        EvidenceResult found = pilot.finish(runner);
        for (Warning doubt : Caveats.forDraws(runner.model(), found.warnings())) {
            if (doubt.unreliable()) {
                throw new BadInputException(
                        "no envelope can be fitted for rejection sampling; try the method nuts. " + doubt.message());
            }
        }
        // A fit for importance sampling keeps the ratio even on average. Here only its highest value counts.
        Reference plain = pilot.proposal();
        Reference heavy = plain.withHeavyTails();
        Survey ofPlain = Survey.of(runner, plain, seed);
        Survey ofHeavy = Survey.of(runner, heavy, seed);
        boolean heavier = ofHeavy.highest() < ofPlain.highest();
        Survey best = heavier ? ofHeavy : ofPlain;
        double logBound = best.highest() + MARGIN;
        Work work = found.work().plus(ofPlain.work()).plus(ofHeavy.work());
        return new Envelope(heavier ? heavy : plain, logBound, true, best.acceptance(logBound), work);
    }

    /** Takes the user's bound, unless a search finds a point above it. */
    public static Envelope given(TaskRunner runner, Proposal proposal, double logBound, long seed) {
        Survey survey = Survey.of(runner, proposal, seed);
        if (survey.highest() > logBound + ROUNDING) {
            throw pierced(runner.model(), survey.place(), survey.highest(), logBound);
        }
        return new Envelope(proposal, logBound, false, survey.acceptance(logBound), survey.work());
    }

    static BadInputException pierced(Model model, double[] point, double logRatio, double logBound) {
        return new BadInputException(String.format(
                Locale.ROOT,
                "the density lies above its envelope at %s: log p - log q is %.6g there, and the log bound is %.6g."
                        + " Raise the bound; or, if the ratio grows in the tails, choose an envelope with heavier ones",
                Coordinates.describe(model, point),
                logRatio,
                logBound));
    }
}
