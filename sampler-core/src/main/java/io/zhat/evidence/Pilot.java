package io.zhat.evidence;

import io.zhat.diagnostics.Verdict;
import io.zhat.importance.Component;
import io.zhat.importance.Frontier;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureFit;
import io.zhat.importance.Population;
import io.zhat.importance.WeightSums;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.smc.Rehearsal;
import io.zhat.task.TaskRunner;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Explores a model, fits a proposal to it, and chooses the cheapest estimator that its tests allow. */
final class Pilot {
    /** The pilot's share of each budget. */
    private static final double SHARE = 0.75;

    private static final double STAND_IN_SCALE = 5;
    private static final int WIDE_RUNS = 4;
    private static final int WIDE_PARTICLES = 96;
    private static final int MAX_WIDE_DIMENSION = 60;
    private static final double WIDE_RUN_NANOS = 4e9;

    /** Below this efficiency a trial is too small to vouch for the tail of its weights. */
    private static final double LEAST_EFFICIENCY = 0.08;

    private final Model model;
    private final EvidenceMethod asked;
    private final long budget;
    private final PilotJobs jobs;
    private final Mixture wide;
    private final List<Estimate> floors = new ArrayList<>();
    private final List<String> reasons = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();
    private boolean importanceOnTrial;

    /** {@code spent} is the work of the run so far, which the plan will include. */
    Pilot(TaskRunner runner, EvidenceSettings settings, Deadline deadline, Work spent, PilotMemory memory) {
        model = runner.model();
        asked = settings.method();
        budget = settings.budget(model);
        long seed = RandomStream.deriveSeed(settings.seed(), "pilot after", spent.evaluations());
        jobs = new PilotJobs(
                runner,
                seed,
                spent,
                (long) (SHARE * budget + (1 - SHARE) * spent.evaluations()),
                Deadline.after(SHARE * deadline.secondsLeft()),
                memory);
        double[] scales = new double[model.dimension()];
        Arrays.fill(scales, STAND_IN_SCALE);
        wide = model.prior().isPresent()
                ? Mixture.PRIOR
                : Mixture.of(
                        Component.diagonal(new double[scales.length], scales).withHeavyTails());
    }

    Plan plan() {
        Optional<String> ridge = Escape.alongRidge(jobs);
        if (ridge.isPresent()) {
            warnings.add(Doubts.infinite(ridge.get()));
            reasons.add("The density is level along a ridge without end, so no proposal was fitted.");
            return plan(Estimator.importance(wide, WeightSums.NONE));
        }
        List<Rehearsal> wideRuns = annealFromWide();
        ModeSearch search = ModeSearch.run(
                jobs, wide, wideRuns.stream().map(Rehearsal::population).toList());
        long found = search.modes().stream().filter(Mode::isIsolated).count();
        reasons.add("Climbs from dispersed starts found " + count(found, "mode") + ".");
        Estimator estimator = adapt(search, wideRuns)
                .map(adaptation -> choose(adaptation, search, wideRuns))
                .orElseGet(() -> {
                    reasons.add("No proposal could be fitted, so draws come from " + wideName() + ".");
                    return Estimator.importance(wide, WeightSums.NONE);
                });
        return plan(estimator);
    }

    /** Returns a plan that anneals from the proposal of an importance run whose weights have turned out too uneven. */
    Plan strengthen(Plan failed, Tally tally) {
        floors.addAll(failed.floors());
        floors.add(tally.estimate());
        reasons.addAll(failed.reasons());
        reasons.add(Doubts.text(
                "But %d further draws had k-hat %.2f, so the estimate starts afresh and anneals from the proposal.",
                tally.units(), tally.weights().paretoShape()));
        return plan(annealed(
                EvidenceMethod.SMC,
                Candidate.rehearse(
                        jobs, failed.estimator().schedule().reference().withPriorShare(0)),
                failed.estimator()));
    }

    private Plan plan(Estimator estimator) {
        if (jobs.wasCutShort()) {
            warnings.add(Doubts.pilotCutShort());
        }
        return new Plan(
                estimator,
                List.copyOf(floors),
                List.copyOf(reasons),
                List.copyOf(warnings),
                jobs.work(),
                importanceOnTrial && Verdict.isReliable(warnings));
    }

    private List<Rehearsal> annealFromWide() {
        if (model.dimension() > MAX_WIDE_DIMENSION) {
            reasons.add(
                    "In so many dimensions, annealing from " + wideName() + " would be too rough to check anything.");
            return List.of();
        }
        Mixture reference = wide;
        long worth = (long) Math.min(WIDE_RUN_NANOS / Costs.evaluation(model), budget * SHARE / (4 * WIDE_RUNS));
        List<Rehearsal> runs = jobs.run(
                "wide runs",
                WIDE_RUNS,
                worth,
                Rehearsal.CODEC,
                (own, index, random) -> Rehearsal.fromWide(own, reference, WIDE_PARTICLES, random));
        if (runs.size() < 2) {
            reasons.add("Annealing from " + wideName() + " took too long, and was given up.");
            return List.of();
        }

        reasons.add("Annealing from " + wideName() + " gave log Z = "
                + Estimate.of(runs).describe() + ".");
        return runs;
    }

    private Optional<Adaptation> adapt(ModeSearch search, List<Rehearsal> wideRuns) {
        List<Population> annealed = wideRuns.stream().map(Rehearsal::population).toList();
        Optional<Mixture> laplace = search.laplace();
        Optional<Candidate> plain = laplace.map(modes -> modes.levelled(0.05))
                .map(modes -> new Candidate(modes, Trial.of(jobs, modes), List.of()));
        if (plain.filter(candidate -> suffices(candidate, annealed)).isPresent()
                || (jobs.wasCutShort() && plain.isPresent())) {
            reasons.add("The proposal is the normal approximation at each mode, with heavy tails.");
            return plain.map(candidate -> new Adaptation(candidate, 0, true));
        }
        List<Population> chains = PilotChains.run(jobs, search, annealed);
        List<Population> all = Stream.concat(chains.stream(), annealed.stream()).toList();
        // Wide runs that disagree with each other have not reached the target, and would only blur the fit.
        List<Population> samples = Estimate.of(wideRuns).se() < 1 || chains.isEmpty() ? all : chains;
        Optional<Mixture> sampled = samples.isEmpty() ? Optional.empty() : MixtureFit.of(Population.union(samples));
        Optional<Adaptation> adapted = sampled.map(
                        fit -> laplace.map(modes -> fit.with(modes, 0.3)).orElse(fit))
                .or(() -> laplace)
                .map(first -> Adaptation.run(
                        jobs, first, laplace.filter(modes -> modes.size() > 1), Probes.of(jobs, samples)));
        adapted.ifPresent(adaptation -> reasons.add("The proposal has "
                + count(adaptation.last().proposal().size(), "component") + ", fitted to pilot chains and then "
                + count(adaptation.refits(), "time") + " to its own weighted draws."));
        return adapted;
    }

    private boolean suffices(Candidate candidate, List<Population> annealed) {
        return candidate.isEfficient()
                && Frontier.outliers(candidate.population()).size() < 2
                && Probes.of(jobs, annealed)
                                .missedBy(
                                        candidate.proposal(),
                                        candidate.estimate().logZ())
                                .points()
                                .size()
                        < 2;
    }

    private Estimator choose(Adaptation adaptation, ModeSearch search, List<Rehearsal> wideRuns) {
        Candidate candidate = adaptation.last();
        Trial trial = candidate.trial();
        floors.add(candidate.estimate());
        reasons.add(trial.describe() + ".");
        checkTails(adaptation);
        Estimator importance = Estimator.importance(
                Trial.defended(model, candidate.proposal()), trial.weights().sums());
        boolean missesMass = !search.complete() || wideFindsMore(wideRuns, candidate.estimate());
        EvidenceMethod annealing = asked == EvidenceMethod.AUTO ? EvidenceMethod.SMC : asked;
        if (missesMass && !wideRuns.isEmpty() && (annealing == EvidenceMethod.SMC || annealing == EvidenceMethod.AIS)) {
            reasons.add("The proposal misses modes, so the estimate anneals from " + wideName() + ".");
            Estimator chosen = affordable(Estimator.annealed(annealing, wideRuns, 2 * WIDE_PARTICLES), importance);
            if (chosen.method() == EvidenceMethod.IMPORTANCE) {
                warnings.add(Doubts.modesMissed(search.modes().size()));
            }
            return chosen;
        }
        if (!search.complete()) {
            warnings.add(Doubts.modesMissed(search.modes().size()));
        }
        if (asked == EvidenceMethod.IMPORTANCE || (asked == EvidenceMethod.AUTO && !Verdict.isReliable(warnings))) {
            return importance;
        }
        if (asked == EvidenceMethod.AUTO && trial.passes(LEAST_EFFICIENCY)) {
            reasons.add("Importance sampling passed its tests.");
            importanceOnTrial = true;
            return importance;
        }
        if (asked == EvidenceMethod.AUTO) {
            reasons.add("Those weights are too uneven, so the estimate anneals from the proposal.");
        }
        List<Rehearsal> rehearsals = candidate.rehearsals().isEmpty()
                ? Candidate.rehearse(jobs, candidate.proposal())
                : candidate.rehearsals();
        return annealed(annealing, rehearsals, importance);
    }

    private Estimator annealed(EvidenceMethod annealing, List<Rehearsal> rehearsals, Estimator importance) {
        if (rehearsals.isEmpty()) {
            reasons.add("No annealing run reached the target, which leaves importance sampling.");
            return importance;
        }
        return affordable(Estimator.annealed(annealing, rehearsals, 16), importance);
    }

    /** A run that tunes itself can err high, so its word is checked by fresh runs on its schedule, which cannot. */
    private boolean wideFindsMore(List<Rehearsal> wideRuns, Estimate fitted) {
        if (!Estimate.of(wideRuns).exceeds(fitted)) {
            return false;
        }
        Estimator fixed = Estimator.annealed(EvidenceMethod.SMC, wideRuns, WIDE_PARTICLES);
        Estimate unbiased = jobs
                .run(
                        "wide check",
                        4 * WIDE_RUNS,
                        Tally.CODEC,
                        (own, index, random) -> Optional.of(fixed.run(own, 1, random)))
                .stream()
                .reduce(Tally.NONE, Tally::plus)
                .estimate();
        floors.add(unbiased);
        reasons.add("Fresh runs on that schedule gave log Z = " + unbiased.describe() + ".");
        return unbiased.exceeds(fitted);
    }

    private void checkTails(Adaptation adaptation) {
        Mixture fitted = adaptation.last().proposal();
        Component heaviest = fitted.components().get(fitted.shares().indexOf(Collections.max(fitted.shares())));
        Escape.alongRay(jobs, heaviest)
                .or(() -> Escape.toOverflow(model, adaptation.last().population()))
                .ifPresent(direction -> warnings.add(Doubts.infinite(direction)));
        if (!adaptation.settled() && warnings.isEmpty()) {
            warnings.add(Doubts.unsettled());
        }
    }

    private Estimator affordable(Estimator wanted, Estimator importance) {
        if (4 * wanted.unitEvaluations() <= budget - jobs.work().evaluations()) {
            return wanted;
        }
        reasons.add("The budget is too small for that, which leaves importance sampling.");
        return importance;
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    private String wideName() {
        return Prior.isCompleteIn(model) ? "the prior" : "a wide distribution";
    }
}
