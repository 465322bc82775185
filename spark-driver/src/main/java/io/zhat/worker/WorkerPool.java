package io.zhat.worker;

import io.zhat.model.BadInputException;
import io.zhat.store.Location;
import io.zhat.task.Cancellation;
import io.zhat.task.RunFailure;
import io.zhat.terminal.ShellWord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The workers of one model in this process: as many as threads have asked at once. They pass from task to task, since
 * starting an interpreter takes longer than most tasks do.
 */
final class WorkerPool {
    private static final long WATCH_MILLIS = 100;

    /** By the model's key, so that all copies of a model that reach an executor share their workers. */
    private static final Map<String, WorkerPool> OPEN = new ConcurrentHashMap<>();

    static {
        // An executor learns that the run is over only by being stopped.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.keySet().forEach(WorkerPool::close)));
    }

    private final WorkerProgram program;
    private final Set<WorkerProcess> all = ConcurrentHashMap.newKeySet();
    private final Deque<WorkerProcess> idle = new ArrayDeque<>();
    private final ScheduledExecutorService watchdog = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "zhat-worker-watchdog");
        thread.setDaemon(true);
        return thread;
    });
    private @Nullable Path folder;
    private boolean closed;

    @SuppressWarnings("FutureReturnValueIgnored") // Watching only reads a clock and sends signals.
    private WorkerPool(WorkerProgram program) {
        this.program = program;
        watchdog.scheduleWithFixedDelay(
                () -> all.forEach(WorkerProcess::watch), WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
    }

    static WorkerPool of(String key, WorkerProgram program) {
        return OPEN.computeIfAbsent(key, absent -> new WorkerPool(program));
    }

    /** Ends the workers of a model, if it has any here, and deletes their folder. */
    static void close(String key) {
        WorkerPool pool = OPEN.get(key);
        if (pool != null) {
            pool.close();
            OPEN.remove(key);
        }
    }

    /** Puts a request to a worker that no other thread is using. */
    double[] ask(Request request, List<double[]> points) throws WorkerFault {
        Cancellation.check();
        WorkerProcess worker = take();
        boolean usable = false;
        try {
            double[] answers = worker.ask(request, points);
            usable = true;
            return answers;
        } catch (WorkerFault fault) {
            requireOpen();
            usable = fault.kind == WorkerFault.Kind.REPORTED;
            throw fault;
        } finally {
            giveBack(worker, usable);
        }
    }

    /** An executor that is being stopped is no fault of the model, and Spark runs a cancelled task again elsewhere. */
    private synchronized void requireOpen() {
        if (closed) {
            throw new CancellationException("the model's workers have been stopped");
        }
    }

    private WorkerProcess take() {
        WorkerProcess started;
        synchronized (this) {
            requireOpen();
            if (!idle.isEmpty()) {
                return idle.pop();
            }
            started = start();
        }
        try {
            started.awaitGreeting();
            return started;
        } catch (WorkerFault fault) {
            giveBack(started, false);
            requireOpen();
            String command = program.command().stream().map(ShellWord::of).collect(Collectors.joining(" "));
            throw new BadInputException("`" + command + "` did not start: " + fault.getMessage(), fault);
        }
    }

    private WorkerProcess start() {
        try {
            if (folder == null) {
                folder = Files.createTempDirectory("zhat-worker-");
                unpack(folder);
            }
            WorkerProcess started = new WorkerProcess(program, folder);
            all.add(started);
            return started;
        } catch (IOException e) {
            throw new RunFailure("cannot start a worker: " + e, e);
        }
    }

    /** A store keeps no permissions, and any of the files may be the program. */
    private void unpack(Path target) throws IOException {
        for (Map.Entry<String, byte[]> file : program.files().entrySet()) {
            Path copy = target.resolve(file.getKey());
            Files.createDirectories(copy.getParent());
            Files.setPosixFilePermissions(
                    Files.write(copy, file.getValue()), PosixFilePermissions.fromString("rwx------"));
        }
    }

    private void giveBack(WorkerProcess worker, boolean usable) {
        if (usable) {
            synchronized (this) {
                idle.push(worker);
            }
        } else {
            worker.dismiss();
            worker.awaitEnd();
            all.remove(worker);
        }
    }

    private synchronized void close() {
        closed = true;
        all.forEach(WorkerProcess::dismiss);
        all.forEach(WorkerProcess::awaitEnd);
        all.clear();
        watchdog.shutdownNow();
        if (folder != null) {
            Location.local(folder).delete();
        }
    }
}
