package io.zhat.spark;

import io.zhat.driver.Launch;
import io.zhat.model.BadInputException;
import io.zhat.task.RunFailure;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The command line's own Spark context. A local one starts at once, in the background, while the model compiles. One on
 * a cluster starts when it is first needed, so that bad input costs the cluster nothing.
 */
public final class SparkLaunch implements Launch {
    private static final String MASTER = "spark.master";
    /** As in conf/jvm.options, which gives the reasons. */
    private static final String EXECUTOR_OPTIONS =
            "--add-modules=jdk.incubator.vector -XX:CompileCommand=quiet -XX:CompileCommand=dontinline,io.zhat.simd.Vector*::*"
                    + " -XX:CompileCommand=dontinline,io.zhat.mcmc.Leapfrog::step";

    private static final String LOOPBACK = "127.0.0.1";
    private static final Pattern ON_THIS_MACHINE = Pattern.compile("local.*|spark://(127\\.0\\.0\\.1|localhost):\\d+");
    private static final Pattern MASTERS = Pattern.compile(
            "local(\\[(\\*|[1-9]\\d*)(\\s*,\\s*\\d+)?])?|local-cluster\\[.*]|spark://.+:\\d+|yarn|k8s://.+");

    /** The classes by which Spark knows these masters. They are in modules that only a full installation has. */
    private static final Map<String, String> MANAGERS = Map.of(
            "yarn", "org/apache/spark/scheduler/cluster/YarnClusterManager.class",
            "k8s", "org/apache/spark/scheduler/cluster/k8s/KubernetesClusterManager.class");

    private static final int FAILED = 1;
    /** Above that of Spark's own hook, which would report success. */
    private static final int SHUTDOWN_PRIORITY = 100;

    private final String name;
    private final String master;
    private final Map<String, String> settings;
    private final FutureTask<SparkRunner> starting;
    private volatile boolean wanted;
    private long waitedNanos;
    private volatile int status = FAILED;

    /**
     * @param settings Spark settings, which take precedence over those of spark-submit
     * @param partitions as in {@link SparkRunner#SparkRunner(JavaSparkContext, int)}
     */
    public SparkLaunch(String name, Map<String, String> settings, int partitions) {
        this.name = name;
        this.settings = Map.copyOf(settings);
        master = settings.getOrDefault(MASTER, System.getProperty(MASTER, "local[*]"));
        if (master.startsWith("sc://")) {
            throw SparkRunner.refusalOfConnect();
        }
        if (settings.containsKey(MASTER) && !MASTERS.matcher(master).matches()) {
            throw new BadInputException(
                    "--master " + master
                            + " is not a Spark master. Use threads, local[*], local[4], spark://HOST:PORT, yarn or k8s://HOST:PORT.");
        }
        String manager = MANAGERS.get(master.replaceFirst(":.*", ""));
        if (manager != null && SparkConf.class.getClassLoader().getResource(manager) == null) {
            throw new BadInputException(
                    "--master " + master + " needs a Spark installation that was built for it. Run zhat.jar"
                            + " with your cluster's spark-submit, as conf/"
                            + (master.equals("yarn") ? "yarn" : "kubernetes") + ".conf shows.");
        }
        starting = new FutureTask<>(() -> start(partitions));
        if (isLocal()) {
            wanted = true;
            Thread starter = new Thread(starting, "zhat-spark-start");
            starter.setDaemon(true);
            starter.start();
        }
    }

    /** Returns the version of the Spark on the class path. */
    public static String version() {
        return String.valueOf(SparkConf.class.getPackage().getImplementationVersion());
    }

    /** Returns whether tasks run in this process. */
    private boolean isLocal() {
        return master.equals("local") || master.startsWith("local[");
    }

    @Override
    public double secondsWaited() {
        return waitedNanos / 1e9;
    }

    @Override
    public boolean isStartingHere() {
        return isLocal() && !starting.isDone();
    }

    @Override
    public SparkRunner runner(List<Path> jars) {
        SparkRunner started = runner();
        if (!isLocal()) {
            jars.forEach(jar -> started.context().addJar(jar.toUri().toString()));
        }
        return started;
    }

    /** Waits for the context. */
    public SparkRunner runner() {
        wanted = true;
        long began = System.nanoTime();
        starting.run();
        try {
            SparkRunner started = starting.get();
            waitedNanos += System.nanoTime() - began;
            return started;
        } catch (ExecutionException e) {
            throw new RunFailure("Spark did not start on " + master + ": " + e.getCause(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RunFailure("interrupted while Spark was starting", e);
        }
    }

    private SparkRunner start(int partitions) throws URISyntaxException {
        if (YarnDriver.isThisProcess()) {
            return new SparkRunner(JavaSparkContext.fromSparkContext(SparkContext.getOrCreate()), partitions);
        }
        SparkConf conf = new SparkConf().setMaster(master);
        settings.forEach(conf::set);
        withQuietLog(conf);
        if (master.equals("yarn")) {
            conf.setIfMissing("spark.yarn.am.clientModeTreatDisconnectAsFailed", "true");
            // Another attempt would wait for a driver that has gone.
            conf.setIfMissing("spark.yarn.maxAppAttempts", "1");
        }
        if (conf.get("spark.app.name", "io.zhat").startsWith("io.zhat")) {
            conf.setAppName(name);
        }
        conf.setIfMissing("spark.ui.showConsoleProgress", "false");
        if (ON_THIS_MACHINE.matcher(master).matches()) {
            conf.setIfMissing("spark.driver.host", LOOPBACK);
            conf.setIfMissing("spark.driver.bindAddress", LOOPBACK);
            conf.setIfMissing("spark.ui.enabled", "false");
        }
        if (isLocal()) {
            // Nothing crosses a network, and the codec is a native library that has to be unpacked first.
            conf.setIfMissing("spark.broadcast.compress", "false");
            conf.setIfMissing("spark.driver.maxResultSize", "0");
        } else if (!conf.contains("spark.submit.deployMode")) {
            // Without spark-submit, nobody else sends zhat's jar to the executors.
            String jar = SparkLaunch.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI()
                    .toString();
            conf.set("spark.jars", conf.contains("spark.jars") ? conf.get("spark.jars") + "," + jar : jar);
            conf.setIfMissing("spark.executor.extraJavaOptions", EXECUTOR_OPTIONS);
        }
        SparkRunner started = new SparkRunner(new JavaSparkContext(conf), partitions);
        if (isLocal()) {
            // A first job loads the scheduler, the serialiser and the executor.
            started.run("start", 1, index -> index);
        } else if (master.equals("yarn")) {
            ShutdownHookManager.get().addShutdownHook(() -> stop(started), SHUTDOWN_PRIORITY);
        }
        return started;
    }

    /** Spark logs every task unless it is told not to. zhat's own scripts have told it by a file. */
    static SparkConf withQuietLog(SparkConf conf) {
        return System.getProperty("log4j2.configurationFile") != null
                ? conf
                : conf.setIfMissing("spark.log.level", "WARN")
                        .setIfMissing("spark.executor.syncLogLevel.enabled", "true");
    }

    @Override
    public int endWith(int exitStatus) {
        status = exitStatus;
        return exitStatus;
    }

    /** YARN shows the status as the application's. */
    private void stop(SparkRunner started) {
        started.context().sc().stop(master.equals("yarn") ? status : 0);
    }

    @Override
    public void close() {
        if (wanted) {
            try {
                stop(runner());
            } catch (RunFailure neverStarted) {
                // Whoever needed the context has reported this.
            }
        }
    }
}
