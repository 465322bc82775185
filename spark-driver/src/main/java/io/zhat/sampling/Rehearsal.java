package io.zhat.sampling;

import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.run.RunRecord;
import io.zhat.run.RunWriter;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.run.Version;
import io.zhat.spark.RunFailure;
import io.zhat.spark.SparkLaunch;
import io.zhat.spark.SparkRunner;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import io.zhat.terminal.Terminal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Gives the JIT its turn while a local Spark starts. Code that it has not yet compiled runs up to a hundred times slower,
 * which is most of a short run. Nothing that a rehearsal computes is kept or used, and its time counts as compiling.
 */
public final class Rehearsal {
    /** A costlier model spends little of its run in cold code, and would keep Spark waiting. */
    private static final double MOST_GRADIENT_NANOS = 2e5;

    private static final double MOST_SECONDS = 2;
    private static final double SEGMENT_SECONDS = 0.03;
    private static final int DRAWS = 2000;
    private static final long SEED = -1;

    private Rehearsal() {}

    /** Returns whether there is anything to gain. */
    public static boolean suits(Model model, SparkLaunch launch) {
        return launch.isLocal() && !launch.hasStarted() && model.gradientCost() <= MOST_GRADIENT_NANOS;
    }

    /** Evaluates the density until Spark has started. */
    public static void ofDensity(Model model, SparkLaunch launch) {
        Density density = model.newDensity();
        RandomStream random = RandomStream.of(SEED, "rehearsal", 0);
        double[] point = new double[model.dimension()];
        double[] gradient = new double[point.length];
        for (Stopwatch watch = Stopwatch.start(); !launch.hasStarted() && watch.seconds() < MOST_SECONDS; ) {
            Arrays.setAll(point, i -> random.nextDouble(-1, 1));
            density.logDensity(point);
            density.logDensity(point, gradient);
        }
    }

    /** Runs other chains of the same kind into a temporary folder: here until Spark has started, then one draw on it. */
    public static void ofChains(Model model, ChainPlan real, SparkLaunch launch) {
        Location scratch =
                Location.local(Path.of(System.getProperty("java.io.tmpdir"), "zhat-rehearsal-" + UniqueName.next()));
        RunRecord record = new RunRecord(Version.FORMAT, "", "", List.of(), List.of(), SEED, "", Map.of());
        try (RunWriter writer = RunWriter.create(scratch, false, record, Map.of())) {
            ChainPlan plan = new ChainPlan(real.settings(), SEED, 1, DRAWS, real.kept(), real.moments());
            ChainMark mark = ChainMark.unstarted(0);
            for (Stopwatch watch = Stopwatch.start(); !launch.hasStarted() && watch.seconds() < MOST_SECONDS; ) {
                mark = mark.draws() < DRAWS ? mark : ChainMark.unstarted(mark.chain() + 1);
                mark = new Segment(plan, List.of(mark), 1, SEGMENT_SECONDS, writer.staging(), scratch)
                        .run(model, 0)
                        .marks()
                        .get(0);
                writer.staging().delete();
            }
            ChainPlan oneDraw =
                    new ChainPlan(real.settings().withWarmup(0).withThin(1), SEED, 1, 1, real.kept(), false);
            try (SparkRunner runner = new SparkRunner(launch.jobs(), model)) {
                ChainRun.complete(oneDraw, new Session(SEED, runner, writer, Terminal.silent(), SEGMENT_SECONDS));
            }
        } catch (BadInputException | RunFailure | StoreFailure e) {
            // The run itself reports a fault, if it meets it too.
        } finally {
            scratch.delete();
        }
    }
}
