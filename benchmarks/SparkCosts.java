import io.zhat.run.Stopwatch;
import io.zhat.spark.SparkLaunch;
import io.zhat.spark.SparkRunner;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.spark.broadcast.Broadcast;

/** What a job, a task, a broadcast and a merge cost on a cluster, and what follows for 1,000 cores. `scale costs` runs it. */
public final class SparkCosts {
    private static final int CORES = 1000;
    /** The defaults on a cluster and on one machine. */
    private static final double[] SEGMENT_SECONDS = {60, 20};
    /** For a segment: the driver's, and then those of each task, side by side. S3IT holds the code to these. */
    private static final int REQUESTS = 13 + 11;

    private static final double REQUEST_SECONDS = 0.03;
    private static final int MEGABYTE = 1 << 20;

    /** Takes the master, this class's jar and a number of tasks. */
    public static void main(String[] words) {
        int tasks = Integer.parseInt(words[2]);
        try (SparkLaunch launch = new SparkLaunch("costs", Map.of("spark.master", words[0], "spark.jars", words[1]), tasks)) {
            SparkRunner jobs = launch.runner();
            double task = median(() -> jobs.run("tasks", tasks, index -> index)) / tasks;
            double job = median(() -> jobs.run("job", 2, index -> index));
            double merge = median(() -> jobs.reduce("merge", tasks, index -> new byte[8192], (lower, upper) -> lower)) / tasks;
            byte[] data = new byte[8 * MEGABYTE];
            new SplittableRandom(1).nextBytes(data);
            double broadcast = median(() -> {
                Broadcast<byte[]> sent = jobs.context().broadcast(data);
                jobs.run("broadcast", 2, index -> sent.value().length);
                sent.destroy(false);
            });
            System.out.printf(
                    Locale.ROOT,
                    "an empty job %.0f ms; a task %.1f ms; a task whose 8 kB are merged %.1f ms; a job that reads a broadcast of 8 MB %.0f ms%n",
                    1e3 * job, 1e3 * task, 1e3 * merge, 1e3 * broadcast);
            // As if all of a task's cost were the driver's and none overlapped with work, so this errs low.
            double lost = job + CORES * task + REQUESTS * REQUEST_SECONDS;
            for (double segment : SEGMENT_SECONDS) {
                System.out.printf(
                        Locale.ROOT,
                        "projection for %d cores and segments of %.0f s: efficiency %.2f%n",
                        CORES, segment, segment / (segment + lost));
            }
        }
    }

    private static double median(Runnable work) {
        double[] seconds = new double[5];
        for (int i = 0; i < seconds.length; i++) {
            Stopwatch watch = Stopwatch.start();
            work.run();
            seconds[i] = watch.seconds();
        }
        Arrays.sort(seconds);
        return seconds[seconds.length / 2];
    }
}
