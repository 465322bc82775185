package io.zhat.cli;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.store.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.apache.spark.TaskContext;

/** Java models for {@code class:} names. */
public final class TestModels {
    private TestModels() {}

    static String named(Class<? extends Model> type) {
        return "class:" + type.getName();
    }

    /** A standard normal in two dimensions. */
    public static class Normal implements Model {
        private static final long serialVersionUID = 1L;

        @Override
        public int dimension() {
            return 2;
        }

        void onEvaluation(long count) {}

        @Override
        public Density newDensity() {
            return new Density() {
                private long count;

                @Override
                public double logDensity(double[] x) {
                    onEvaluation(++count);
                    return -(x[0] * x[0] + x[1] * x[1]) / 2;
                }

                @Override
                public double logDensity(double[] x, double[] gradient) {
                    Arrays.setAll(gradient, i -> -x[i]);
                    return logDensity(x);
                }
            };
        }
    }

    /** Never returns from an evaluation, and has a shutdown hook that waits for it, as a native library might. */
    public static final class Hangs extends Normal {
        private static final long serialVersionUID = 1L;

        @Override
        void onEvaluation(long count) {
            if (count == 2000) {
                Semaphore never = new Semaphore(0);
                Runtime.getRuntime().addShutdownHook(new Thread(never::acquireUninterruptibly));
                System.err.println("hanging");
                never.acquireUninterruptibly();
            }
        }
    }

    /** Fails each task's first attempt, after it has written a row group of draws. */
    public static final class FailsOnce extends Normal {
        private static final long serialVersionUID = 1L;

        @Override
        void onEvaluation(long count) {
            if (count == 35_000 && TaskContext.get().attemptNumber() == 0) {
                throw new UncheckedIOException(new IOException("lost"));
            }
        }
    }

    /**
     * Is slow until enough processes have evaluated it. Each leaves a file in the folder that its property {@code
     * zhat.test.meeting} names, and that folder's name is the number that is awaited.
     */
    public static final class Meeting extends Normal {
        private static final long serialVersionUID = 1L;
        private static final AtomicBoolean COMPLETE = new AtomicBoolean();

        @Override
        void onEvaluation(long count) {
            String place = System.getProperty("zhat.test.meeting");
            if (place != null && !COMPLETE.get()) {
                Location folder = Location.local(Path.of(place));
                folder.child(Long.toString(ProcessHandle.current().pid())).write(out -> {});
                COMPLETE.set(folder.list().size() >= Integer.parseInt(folder.name()));
                LockSupport.parkNanos(20_000_000);
            }
        }
    }

    /** Writes these models as a jar. */
    static Path jar(Path folder) throws IOException {
        Path jar = folder.resolve("model.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (Path file : Runs.files(Path.of("target/test-classes/io/zhat/cli"), ".class")) {
                if (file.getFileName().toString().startsWith("TestModels")) {
                    out.putNextEntry(new JarEntry("io/zhat/cli/" + file.getFileName()));
                    Files.copy(file, out);
                }
            }
        }
        return jar;
    }

    /** Has a bug that shows in every chain. */
    public static final class Throws extends Normal {
        private static final long serialVersionUID = 1L;

        @Override
        void onEvaluation(long count) {
            if (count == 500 && TaskContext.get() != null) {
                throw new IllegalStateException("the sensor table is empty");
            }
        }
    }

    /** Cannot be evaluated in tasks once its allowance is spent, as if its machine had gone. */
    public static final class Rationed extends Normal {
        static final AtomicLong ALLOWANCE = new AtomicLong();
        private static final long serialVersionUID = 1L;

        @Override
        void onEvaluation(long count) {
            if (TaskContext.get() != null && ALLOWANCE.decrementAndGet() < 0) {
                throw new UncheckedIOException(new IOException("lost"));
            }
        }
    }
}
