package io.zhat.driver;

import io.zhat.chains.ChainPlan;
import io.zhat.chains.ChainState;
import io.zhat.draws.DrawsIndex;
import io.zhat.folder.FolderStore;
import io.zhat.folder.RunFolder;
import io.zhat.methods.Run;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.run.Monitor;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.run.Store;
import io.zhat.spec.Family;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import io.zhat.task.ModelRunner;
import io.zhat.task.RunFailure;
import io.zhat.task.Runner;
import io.zhat.task.ThreadRunner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * Gives the JIT its turn while a local Spark starts. Code that it has not yet compiled runs up to a hundred times slower,
 * which is most of a short run. Nothing that is computed here is kept or used, and its time counts as compiling.
 */
final class JitWarmup implements Monitor {
    /** A more expensive model spends little of its run in cold code, and would keep Spark waiting. */
    private static final double MOST_GRADIENT_NANOS = 2e5;

    /** About what Spark takes to start. */
    private static final double MOST_SECONDS = 2;

    /** Short, so that Spark's start is soon noticed, and the code that saves and restores a chain is compiled too. */
    private static final double SEGMENT_SECONDS = 0.03;

    /** A new chain then starts, so that the code of warm-up gets its share. */
    private static final int DRAWS = 2000;

    private static final long SEED = -1;

    private final Launch launch;
    private final Stopwatch watch = Stopwatch.start();

    private JitWarmup(Launch launch) {
        this.launch = launch;
    }

    static void of(Run run, Launch launch) {
        if (!launch.isStartingHere() || run.model().gradientCost() > MOST_GRADIENT_NANOS) {
            return;
        }
        if (run.specification().family() == Family.CHAINS) {
            new JitWarmup(launch).chains(run.specification().with(Settings.CHAINS, 1), run.model());
        } else {
            new JitWarmup(launch).density(run.model());
        }
    }

    private boolean hasTime() {
        return launch.isStartingHere() && watch.seconds() < MOST_SECONDS;
    }

    @Override
    public void progress(String phase, double done, String detail) {
        if (!hasTime()) {
            throw new CancellationException();
        }
    }

    private void density(Model model) {
        Density density = model.newDensity();
        RandomStream random = RandomStream.of(SEED, "warming up the JIT", 0);
        double[] point = new double[model.dimension()];
        double[] gradient = new double[point.length];
        while (hasTime()) {
            Arrays.setAll(point, i -> random.nextDouble(-1, 1));
            density.logDensity(point);
            density.logDensity(point, gradient);
        }
    }

    /** Runs other chains of the same kind: here until Spark has started, and then for one draw on it. */
    private void chains(Specification real, Model model) {
        for (long seed = SEED;
                hasTime()
                        && chain(real.withSeed(seed).with(Settings.DRAWS, DRAWS), model, new ThreadRunner(1), this); ) {
            seed--;
        }
        chain(
                real.with(Settings.DRAWS, 1).with(Settings.WARMUP, 0).with(Settings.THIN, 1),
                model,
                launch.runner(List.of()),
                Monitor.NONE);
    }

    /** Returns whether the chain came to its end. The run itself reports a fault, if it meets it too. */
    private static boolean chain(Specification specification, Model model, Runner runner, Monitor monitor) {
        Location scratch =
                Location.local(Path.of(System.getProperty("java.io.tmpdir"), "zhat-warmup-" + UniqueName.next()));
        try (ModelRunner tasks = runner.with(model)) {
            ChainPlan plan = ChainPlan.of(specification, model.variables(), StartingValues.of(specification, model));
            Store store = new FolderStore(new RunFolder(scratch), runner, Monitor.NONE, SEGMENT_SECONDS);
            store.publish(
                    Store.Table.DRAWS,
                    new DrawsIndex(
                            plan.layout(),
                            1,
                            ChainState.complete(plan, new Session(tasks, store, monitor))
                                    .kept()));
            return true;
        } catch (BadInputException | RunFailure | StoreFailure | CancellationException e) {
            return false;
        } finally {
            scratch.delete();
        }
    }
}
