package io.zhat.spark;

import io.zhat.task.RunFailure;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/**
 * This process as the driver that YARN started. YARN takes an application for failed unless it makes a Spark context,
 * and kills one that has made none after 100 s. So the context comes first here, whatever the command.
 */
public final class YarnDriver {
    /** So many of the last characters on standard error go into the diagnostics of a failed application. */
    private static final int DIAGNOSTICS_LENGTH = 2000;

    private final SparkContext context;
    private final ByteArrayOutputStream errors = new ByteArrayOutputStream();

    private YarnDriver() {
        SparkConf conf = SparkLaunch.withQuietLog(new SparkConf());
        // The model compiles while the executors start.
        context = SparkContext.getOrCreate(conf.setIfMissing("spark.scheduler.minRegisteredResourcesRatio", "0"));
        PrintStream log = System.err;
        OutputStream both = new OutputStream() {
            @Override
            public void write(int oneByte) {
                write(new byte[] {(byte) oneByte}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                log.write(bytes, offset, length);
                remember(bytes, offset, length);
            }
        };
        System.setErr(new PrintStream(both, true, StandardCharsets.UTF_8));
    }

    static boolean isThisProcess() {
        return "yarn".equals(System.getProperty("spark.master"))
                && "cluster".equals(System.getProperty("spark.submit.deployMode"));
    }

    /** Starts the context if this process is such a driver, and otherwise does nothing. */
    public static Optional<YarnDriver> start() {
        return isThisProcess() ? Optional.of(new YarnDriver()) : Optional.empty();
    }

    private synchronized void remember(byte[] bytes, int offset, int length) {
        errors.write(bytes, offset, length);
        if (errors.size() > 2 * DIAGNOSTICS_LENGTH) {
            byte[] all = errors.toByteArray();
            errors.reset();
            errors.write(all, all.length - DIAGNOSTICS_LENGTH, DIAGNOSTICS_LENGTH);
        }
    }

    /** Stops the context. A failure is thrown, since YARN shows the user that and not the driver's output. */
    public void end(int status) {
        context.stop();
        if (status != 0) {
            RunFailure failure = new RunFailure(
                    "zhat ended with status " + status + ":\n" + errors.toString(StandardCharsets.UTF_8));
            failure.setStackTrace(new StackTraceElement[0]);
            throw failure;
        }
    }
}
