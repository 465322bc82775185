package io.zhat.methods;

import io.zhat.draws.Draws;
import io.zhat.draws.StoredDraws;
import io.zhat.laplace.LaplaceMethod;
import io.zhat.mcmc.Kernel;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.rows.Lockstep;
import io.zhat.rows.Passes;
import io.zhat.rows.RowModel;
import io.zhat.rows.ShortTable;
import io.zhat.rows.SummedModel;
import io.zhat.rows.TallModel;
import io.zhat.run.HeapStore;
import io.zhat.run.Monitor;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.run.Store;
import io.zhat.spec.Family;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.spec.UserCode;
import io.zhat.surrogate.Subsamples;
import io.zhat.surrogate.Surrogate;
import io.zhat.surrogate.SurrogateSettings;
import io.zhat.surrogate.SurrogateTransitions;
import io.zhat.task.ModelRunner;
import io.zhat.task.Runner;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * A run on sharded rows. A {@link Surrogate} steers the method where one fits, and passes correct what it gives. Where
 * none does, the method runs as it is, with its tasks in {@link Lockstep}.
 */
public final class TallRun {
    /** Laplace's check takes four passes of this many points. */
    private static final int CHECK_BATCHES = 256, CHECK_DRAWS = 4;

    /**
     * The field {@code rows} of the result.
     *
     * @param approach {@code whole}, {@code surrogate} or {@code lockstep}
     * @param spread that of the surrogate, or NaN
     * @param passes those of this process
     * @param points those that the passes evaluated
     */
    record Rows(long count, String approach, double spread, long passes, long points, List<String> unreported) {}

    private final Specification run;
    private final Passes passes;

    private TallRun(Specification run, Passes passes) {
        this.run = run;
        this.passes = passes;
    }

    /** Returns whether a run can use sharded rows. A repeat or a path is a task, and a task cannot start a pass. */
    public static boolean suits(Specification run) {
        return run.command() != Goal.PREDICT
                && run.command() != Goal.PATHFINDER
                && run.find(Settings.REPEAT).isEmpty()
                && run.find(Settings.TUNING).isEmpty();
    }

    static Run of(Specification run, TallModel model) {
        if (!suits(run)) {
            throw new BadInputException(
                    run.find(Settings.REPEAT).isPresent()
                            ? "repeat cannot be used with sharded rows; make runs with several seeds instead"
                            : "neither pathfinder nor an earlier run's metric can be used with sharded rows");
        }
        Passes passes = model.passes();
        TallRun tall = new TallRun(run, passes);
        if (passes.rows() <= Subsamples.ROWS) {
            List<double[]> rows = passes.subsample(1, 0);
            return new Run(run, tall.ofShortTable(rows, 1).model(), session -> tall.completeWhole(rows, session));
        }
        Subsamples subsamples = new Subsamples(passes, run.seed());
        // What a method refuses, it refuses on a subsample too, and at once.
        Model small = Run.of(run, subsamples.model(0), List.of()).model();
        return new Run(run, small, PriorNotice.before(run, small, session -> tall.complete(subsamples, session)));
    }

    private Run ofShortTable(List<double[]> rows, int threads) {
        RowModel model = passes.model();
        return Run.of(run, new SummedModel(model, ShortTable.of(model, rows, threads)), List.of());
    }

    /** In this process, chains share out the cores that there are no chains for. */
    private RunResult completeWhole(List<double[]> rows, Session session) {
        Runner runner = session.runner();
        int spare = run.family() == Family.CHAINS && runner.isLocal() ? runner.cores() / run.get(Settings.CHAINS) : 1;
        Run whole = ofShortTable(rows, run.find(Settings.THREADS_PER_CHAIN).orElse(Math.max(1, spare)));
        try (ModelRunner tasks = runner.with(whole.model())) {
            return describe(
                    whole.method().apply(new Session(tasks, session.store(), session.monitor())), "whole", Double.NaN);
        }
    }

    private RunResult complete(Subsamples subsamples, Session given) {
        Monitor monitor = new Counting(given.monitor(), passes);
        Session session = new Session(given.tasks(), given.store(), monitor);
        Lockstep lockstep = new Lockstep(passes, session.runner());
        Model exact = new SummedModel(passes.model(), lockstep.likelihood());
        List<String> obstacles = new ArrayList<>();
        Optional<Surrogate> fitted = Optional.empty();
        if (canBeSteered()) {
            monitor.progress("Search", 0, "on subsamples");
            fitted = Surrogate.fit(
                    passes,
                    subsamples,
                    Lockstep.driverThreads(session.runner()),
                    new SurrogateSettings(
                            StartingValues.of(run, exact),
                            run.seed(),
                            run.get(Settings.EFFORT),
                            run.family() == Family.LAPLACE),
                    done -> monitor.progress("Search", done, "by Newton's method"),
                    obstacles::add);
        } else {
            obstacles.add("this method cannot use a surrogate");
        }
        if (fitted.isEmpty()) {
            String slow = "Every step of this run is a pass over all rows, because " + obstacles.get(0) + ".";
            monitor.warn(slow + " That is slow; if the data fit in memory, --shard never may be faster.");
            RunResult result = inLockstep(Run.of(run, exact, List.of()), lockstep, session);
            return describe(result.note(slow), "lockstep", Double.NaN);
        }
        Surrogate surrogate = fitted.get();
        RunResult result = steered(surrogate, exact, lockstep, session)
                .warn(surrogate.warnings())
                .note(String.format(
                        Locale.ROOT,
                        "%d searches on subsamples led to %d mode%s. A normal likelihood there steered the run, and all"
                                + " rows corrected it.",
                        surrogate.searches(),
                        surrogate.modes(),
                        surrogate.modes() == 1 ? "" : "s"));
        return describe(result, "surrogate", surrogate.spread());
    }

    private boolean canBeSteered() {
        boolean suits = run.family() == Family.CHAINS
                ? Method.named(run.method()).filter(SurrogateTransitions::suits).isPresent()
                : Set.of(Family.EVIDENCE, Family.WEIGHTED, Family.LAPLACE).contains(run.family());
        return suits && !run.code().isPresent();
    }

    private RunResult steered(Surrogate surrogate, Model exact, Lockstep lockstep, Session session) {
        Model model = surrogate.model();
        if (run.family() == Family.CHAINS) {
            Kernel.Factory kernel =
                    SurrogateTransitions.of(Method.named(run.method()).orElseThrow(), surrogate, lockstep);
            Specification own =
                    run.with(new UserCode(kernel, null, 0, run.code().generator()));
            return inLockstep(Run.of(own, model, List.of()), lockstep, session);
        }
        try (ModelRunner tasks = session.runner().with(model)) {
            Session ofSurrogate = new Session(tasks, session.store(), session.monitor());
            if (run.family() == Family.LAPLACE) {
                return new LaplaceRun(run, model)
                        .complete(
                                ofSurrogate,
                                new LaplaceMethod.Checker(lockstep.with(exact), CHECK_BATCHES, CHECK_DRAWS));
            }
            CorrectedRun corrected = new CorrectedRun(run, surrogate, passes);
            return run.family() == Family.EVIDENCE
                    ? corrected.complete(ofSurrogate)
                    : Resampled.ifAsked(run, corrected::complete).apply(ofSurrogate);
        }
    }

    /** A store that keeps draws with the executors would send the tasks there, so it gets the draws afterwards. */
    private static RunResult inLockstep(Run ordinary, Lockstep lockstep, Session session) {
        Store store = session.store();
        boolean direct = store.isDurable() || store instanceof HeapStore;
        RunResult result = ordinary.method()
                .apply(new Session(
                        lockstep.with(ordinary.model()), direct ? store : new HeapStore(""), session.monitor()));
        result.find(Draws.class).filter(unused -> !direct).ifPresent(draws -> result.keep(moved(draws, session)));
        return result;
    }

    private static Draws moved(Draws draws, Session session) {
        StoredDraws from = draws.stored();
        int sampler = from.layout().sampler().size();
        Written<Work> written = Written.joined(session.store()
                .write(
                        session.runner(),
                        "keep the draws",
                        from.chains(),
                        (chain, out) -> Written.chain(out, from.layout(), chain, rows -> {
                            from.forEachRow(chain, row -> rows.add(row, Arrays.copyOfRange(row, sampler, row.length)));
                            return Work.NONE;
                        })));
        return draws.with(written.publish(session, from.layout(), from.chains()));
    }

    private RunResult describe(RunResult result, String approach, double spread) {
        List<String> unreported = passes.model().unreported();
        result.put("rows", new Rows(passes.rows(), approach, spread, passes.count(), passes.points(), unreported))
                .note(String.format(
                        Locale.ROOT,
                        "The %,d rows were sharded, and read in %,d passes.",
                        passes.rows(),
                        passes.count()));
        return unreported.isEmpty()
                ? result
                : result.note("Left out, since they depend on the rows: " + String.join(", ", unreported) + ".");
    }

    /** Adds the passes to what a method says of its progress. */
    private record Counting(Monitor monitor, Passes passes) implements Monitor {
        @Override
        public void progress(String name, double done, String detail) {
            monitor.progress(name, done, detail + ", pass " + passes.count());
        }

        @Override
        public void warn(String message) {
            monitor.warn(message);
        }
    }
}
