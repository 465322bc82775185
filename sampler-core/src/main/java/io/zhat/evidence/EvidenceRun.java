package io.zhat.evidence;

import io.zhat.diagnostics.Verdict;
import io.zhat.importance.Reference;
import io.zhat.importance.WeightedDraws;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.pilot.Deadline;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Task;
import io.zhat.task.TaskRunner;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An estimate of log Z in the making. The first step is the pilot; the later ones make rounds of independent tasks.
 *
 * <p>A run that stopped as soon as its error looked small would stop early just when it had missed the large weights.
 * So the number of units is set ahead, from the pilot, with a margin; only once they are all made is the error
 * looked at, and it can then only add work.
 */
public final class EvidenceRun {
    private static final int FORMAT = 2;

    /** A cost from a count of operations can be this many times too low. */
    private static final double COST_MARGIN = 4;

    /** The first rounds take about twenty seconds of one core, so that progress shows early. */
    private static final double ROUND_NANOS = 2e10;

    /** A task of this length hides the cost of scheduling it. */
    private static final double TASK_NANOS = 5e7;

    /** Enough for the cores of one machine, and for the replicates of a report. */
    private static final int FEWEST_TASKS = 16;

    /** A driver schedules so many in about ten seconds. */
    private static final int MOST_TASKS = 4096;

    /** Effective draws for the table of variables, whose means then have errors of 3% of their spread. */
    private static final int SUMMARY_DRAWS = 1000;

    private final Model model;
    private final EvidenceSettings settings;
    private final Deadline deadline;
    private @Nullable Plan plan;
    private Tally tally = Tally.NONE;
    private long plannedUnits;
    private int rounds;
    private @Nullable Round round;

    /** Of the last wave in this process. It changes a result only under a budget of seconds. */
    private double unitsPerSecond = Double.NaN;

    private EvidenceRun(Model model, EvidenceSettings settings) {
        if (model.dimension() == 0) {
            throw new BadInputException("the model has no parameters, so there is nothing to integrate over");
        }
        this.model = model;
        this.settings = settings;
        deadline = Deadline.after(settings.maxSeconds());
    }

    /** Returns a run that has done nothing yet. Its budget of seconds counts from now. */
    public static EvidenceRun start(Model model, EvidenceSettings settings) {
        return new EvidenceRun(model, settings);
    }

    /** Returns the run that {@link #save} wrote. The settings may have a smaller target, larger budgets or more effort. */
    public static EvidenceRun restore(Model model, EvidenceSettings settings, StateReader in) {
        int format = in.readInt();
        if (format < 1 || format > FORMAT) {
            throw new BadInputException(
                    "an evidence run was saved in format " + format + "; this version reads up to " + FORMAT);
        }
        Codec.Reader<Plan> plan = format == 1 ? FormatOne::plan : Plan::read;
        Codec.Reader<Tally> tally = format == 1 ? FormatOne::tally : Tally::read;
        EvidenceRun run = new EvidenceRun(model, settings);
        run.plan = in.readBoolean() ? plan.read(in) : null;
        run.tally = tally.read(in);
        run.plannedUnits = in.readLong();
        run.rounds = in.readInt();
        run.round = in.readBoolean() ? Round.read(in, tally) : null;
        return run;
    }

    /** Makes a whole run. */
    public static EvidenceResult estimate(TaskRunner runner, EvidenceSettings settings) {
        return start(runner.model(), settings).finish(runner);
    }

    /** Makes wholly independent runs, each as one task and each with the full budgets. */
    public static List<EvidenceResult> repeat(TaskRunner runner, EvidenceSettings settings, int count) {
        return runner.run("repeats", count, (model, index) -> repeat(model, settings, index));
    }

    /** Makes one of those runs, on the calling thread. */
    public static EvidenceResult repeat(Model model, EvidenceSettings settings, int index) {
        return estimate(
                new InlineRunner(model), settings.withSeed(RandomStream.deriveSeed(settings.seed(), "repeat", index)));
    }

    public void save(StateWriter out) {
        out.writeInt(FORMAT);
        out.writeBoolean(plan != null);
        if (plan != null) {
            plan.write(out);
        }
        tally.write(out);
        out.writeLong(plannedUnits);
        out.writeInt(rounds);
        out.writeBoolean(round != null);
        if (round != null) {
            round.write(out);
        }
    }

    /** Returns whether the target is met, a budget has ended, or more work is of no use. */
    public boolean isFinished() {
        return plan != null
                && !plan.isOutdatedBy(settings, model)
                && round == null
                && nextUnits() == 0
                && !needsStrengthening();
    }

    /** Runs the pilot, or one round. Does nothing if the run is finished. */
    public void step(TaskRunner runner) {
        step(runner, Pace.UNCUT);
    }

    /** Runs the pilot, or as much of a round as the pace allows. */
    public void step(TaskRunner runner, Pace pace) {
        if (plan == null) {
            plan = pilot(runner, Work.NONE, pace).plan(List.of());
        } else if (plan.isOutdatedBy(settings, model)) {
            startAfresh(pilot(runner, spent(), pace).plan(plan.tops()));
        } else if (round != null) {
            advance(round, runner, pace);
        } else if (needsStrengthening()) {
            startAfresh(pilot(runner, spent(), pace).strengthen(plan, tally));
        } else {
            long units = nextUnits();
            if (units > 0) {
                advance(beginRound(units), runner, pace);
            }
        }
    }

    private Pilot pilot(TaskRunner runner, Work spent, Pace pace) {
        return new Pilot(runner, settings, deadline, spent, pace.memory());
    }

    private Work spent() {
        return plan().work().plus(tally.work());
    }

    /** Units of different plans have different distributions, so those made so far are dropped. */
    private void startAfresh(Plan next) {
        plan = next;
        tally = Tally.NONE;
        plannedUnits = 0;
        round = null;
        unitsPerSecond = Double.NaN;
    }

    private Round beginRound(long units) {
        plannedUnits = wantedUnits();
        // Pilots differ in length, so two models that share a seed still get the independent errors that comparisons
        // assume.
        long seed = RandomStream.deriveSeed(
                settings.seed(), "round after " + plan().work().evaluations(), rounds++);
        double nanos = units * plan().estimator().units().nanos(model);
        int tasks = (int) Math.min(units, Math.max(FEWEST_TASKS, Math.min(MOST_TASKS, (long) (nanos / TASK_NANOS))));
        return Round.of(seed, units, tasks);
    }

    private void advance(Round before, TaskRunner runner, Pace pace) {
        Estimator estimator = plan().estimator();
        double rate = Double.isNaN(unitsPerSecond)
                ? pace.cores() * 1e9 / (COST_MARGIN * estimator.units().nanos(model))
                : unitsPerSecond;
        long began = System.nanoTime();
        Round after = before.advance(
                runner, estimator, plan().symmetry(), pace.tasks(rate * before.tasks() / before.units()));
        unitsPerSecond = (after.unitsDone() - before.unitsDone()) * 1e9 / (double) (System.nanoTime() - began);
        tally = after.isOver() ? tally.plus(after.tally()) : tally;
        round = after.isOver() ? null : after;
    }

    /** Steps to the end, and returns the result. */
    public EvidenceResult finish(TaskRunner runner) {
        while (!isFinished()) {
            step(runner);
        }
        return result();
    }

    /** Returns the estimate so far, once the first step has been made. */
    public EvidenceResult result() {
        return Normalisation.of(new Assessment(plan(), tally).result(model, settings.targetSe()), model);
    }

    /** Returns roughly what share of the work is done, for a progress bar. */
    public double progress() {
        if (plan == null || isFinished()) {
            return plan == null ? 0 : 1;
        }
        double aim = Thresholds.TARGET_MARGIN * settings.targetSe();
        double forTarget = tally.units() == 0
                ? plan.estimator().units().variance() / (aim * aim)
                : tally.units() * PortableMath.pow(tally.estimate().se() / aim, 2);
        double all = Math.min(Math.max((double) wantedUnits(), forTarget), (double) tally.units() + affordableUnits());
        return Math.min(1, (tally.units() + (round == null ? 0 : round.unitsDone())) / Math.max(1, all));
    }

    /** Returns the pilot's fit. Unless the settings forbid folding, it may cover one labelling only. */
    public Reference proposal() {
        return plan().proposal();
    }

    /** Returns fresh weighted draws from the planned estimator: about {@code count}, or the fewest that give errors. */
    public WeightedDraws draws(long count) {
        Estimator.DrawSource source = plan().estimator().draws();
        long groups = (count + source.groupSize() - 1) / source.groupSize();
        long seed = RandomStream.deriveSeed(settings.seed(), "draws", 0);
        return WeightedDraws.of(model, plan().symmetry().unfold(source.sampler()), groups, source.groupSize(), seed);
    }

    /** Returns enough draws to summarise the variables of an evidence run, unless the budgets leave no room for them. */
    public Optional<WeightedDraws> summaryDraws() {
        return summaryEvaluations() == 0 || deadline.hasPassed() ? Optional.empty() : Optional.of(plannedSummary());
    }

    private Plan plan() {
        return Objects.requireNonNull(plan, "the pilot has not run");
    }

    private WeightedDraws plannedSummary() {
        Estimator estimator = plan().estimator();
        return draws(
                estimator.draws().groupSize() > 1
                        ? 1
                        : (long) (SUMMARY_DRAWS
                                * (1 + Math.min(20, estimator.units().variance()))));
    }

    /** Returns what is set aside from the budget for {@link #summaryDraws}. */
    private long summaryEvaluations() {
        WeightedDraws draws = plannedSummary();
        long evaluations = plan().estimator().draws().groupEvaluations() * draws.batches() * draws.groupsPerBatch();
        return evaluations <= settings.budget(model) / 5 ? evaluations : 0;
    }

    /** Returns whether importance sampling, which {@code auto} chose, has failed with budget left for annealing. */
    private boolean needsStrengthening() {
        return plan().mayStrengthen()
                && wantedUnits() == tally.units()
                && new Assessment(plan(), tally).hasHeavyTail()
                && spent().evaluations() < settings.budget(model) / 2
                && !deadline.hasPassed();
    }

    private long wantedUnits() {
        Estimator estimator = plan().estimator();
        long done = tally.units();
        double aim = Thresholds.TARGET_MARGIN * settings.targetSe();
        if (done < plannedUnits) {
            return plannedUnits;
        }
        boolean hopeless = !Verdict.isReliable(plan().warnings());
        if (done == 0) {
            // The pilot's guess is too rough to commit a long run to.
            long guess = (long)
                    Math.min(8.0 * estimator.units().fewest(), estimator.units().variance() / (aim * aim));
            return Math.max(estimator.units().fewest(), hopeless ? 0 : guess);
        }
        double se = tally.estimate().se();
        double shortfall = estimator.units().leastEffective() / tally.effectiveSize();
        boolean heavy = new Assessment(plan(), tally).hasHeavyTail();

        boolean patient =
                done < (hopeless ? 4 : Thresholds.PATIENCE) * estimator.units().fewest();
        if (heavy || hopeless || shortfall > 1) {
            return patient && (heavy || shortfall > 1 || se > settings.targetSe()) ? 2 * done : done;
        }
        return se <= settings.targetSe() ? done : (long) (done * Math.min(8, se * se / (aim * aim)));
    }

    private long affordableUnits() {
        long left = settings.budget(model)
                - summaryEvaluations()
                - plan().work().evaluations()
                - tally.work().evaluations();
        return left / plan().estimator().units().evaluations();
    }

    private long nextUnits() {
        Estimator estimator = plan().estimator();
        long done = tally.units();

        double nanos = estimator.units().nanos(model);
        // Rounds start short, and grow until they fill the most tasks, for a large cluster.
        double fullest = MOST_TASKS * Math.max(1, TASK_NANOS / nanos);
        double size = Math.max(Math.max(32, ROUND_NANOS / nanos), Math.min(fullest, done / 2.0));
        // Until a round has been timed, the clock is trusted with only a small one.
        double timely = Double.isNaN(unitsPerSecond)
                ? 0.1e9 / nanos * deadline.secondsLeft()
                : unitsPerSecond * deadline.secondsLeft();
        long units = (long) Math.min(size, deadline.hasPassed() ? 0 : Math.max(2, timely));
        units = Math.min(units, Math.min(wantedUnits() - done, affordableUnits()));
        return Math.max(units, done == 0 ? 2 : 0);
    }

    /** Runs tasks where it is called, since a repeat is itself a task. */
    private record InlineRunner(Model model) implements TaskRunner {
        @Override
        public <R extends Serializable> List<R> run(String name, int count, Task<R> task) {
            return IntStream.range(0, count)
                    .mapToObj(index -> task.run(model, index))
                    .toList();
        }
    }
}
