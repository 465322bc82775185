package io.zhat.worker;

import io.zhat.task.Cancellation;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One worker, and the bytes of the protocol. One thread at a time talks to it; any may {@link #watch} or end it. */
final class WorkerProcess {
    private static final int PROTOCOL = 1;

    /** Importing libraries on a busy machine can take far longer than a call. */
    private static final double LEAST_SECONDS_TO_START = 120;

    /** The time that a worker gets to end by itself. */
    private static final long GRACE_SECONDS = 2;

    /** A longer error message is taken for a reply that is out of step. */
    private static final int LONGEST_MESSAGE = 1 << 20;

    /** A thread that is blocked on the worker. */
    private record Wait(Thread thread, long sinceNanos, double mostSeconds) {}

    private final WorkerProgram program;
    private final int dimension;
    private final Process process;
    private final OutputStream requests;
    private final DataInputStream replies;
    private final WorkerOutput output;
    private volatile @Nullable Wait waiting;
    private volatile @Nullable Wait overdue;

    WorkerProcess(WorkerProgram program, Path folder) throws IOException {
        this.program = program;
        dimension = program.dimension();
        List<String> words = new ArrayList<>(List.of("bash", "-c", supervisor(), "zhat"));
        words.addAll(program.command());
        process = new ProcessBuilder(words).directory(folder.toFile()).start();
        requests = process.getOutputStream();
        replies = new DataInputStream(process.getInputStream());
        output = new WorkerOutput(process.getErrorStream());
    }

    private static String supervisor() throws IOException {
        try (InputStream script = Objects.requireNonNull(WorkerProcess.class.getResourceAsStream("supervise.sh"))) {
            return new String(script.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    /** Waits until the worker says that it is ready. */
    void awaitGreeting() throws WorkerFault {
        beginWait(Math.max(program.timeoutSeconds(), LEAST_SECONDS_TO_START));
        try {
            int version = read(Integer.BYTES).getInt();
            if (version != PROTOCOL) {
                throw garbled("it greeted with " + version + " in place of " + PROTOCOL);
            }
        } catch (IOException e) {
            throw lost();
        } finally {
            waiting = null;
        }
    }

    /** Returns the answers for the points, one after another. */
    double[] ask(Request request, List<double[]> points) throws WorkerFault {
        ByteBuffer message = ByteBuffer.allocate(2 * Integer.BYTES + points.size() * dimension * Double.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(request.code)
                .putInt(points.size());
        points.forEach(message.asDoubleBuffer()::put);
        beginWait(program.timeoutSeconds());
        try {
            requests.write(message.array());
            requests.flush();
            int count = read(Integer.BYTES).getInt();
            if (count < 0 && count >= -LONGEST_MESSAGE) {
                throw new WorkerFault(
                        WorkerFault.Kind.REPORTED, new String(read(-count).array(), StandardCharsets.UTF_8).strip());
            }
            if (count != points.size()) {
                throw garbled("its reply began with " + count + " in place of the number of points, " + points.size());
            }
            double[] answers = new double[count * request.width(dimension)];
            read(answers.length * Double.BYTES).asDoubleBuffer().get(answers);
            return answers;
        } catch (IOException e) {
            throw lost();
        } finally {
            waiting = null;
        }
    }

    private void beginWait(double mostSeconds) {
        waiting = new Wait(Thread.currentThread(), System.nanoTime(), mostSeconds);
    }

    private ByteBuffer read(int length) throws IOException {
        byte[] bytes = new byte[length];
        replies.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static WorkerFault garbled(String how) {
        return new WorkerFault(WorkerFault.Kind.GARBLED, "the worker does not follow the protocol: " + how);
    }

    private WorkerFault lost() {
        Cancellation.check();
        try {
            Wait late = overdue;
            String what;
            if (late != null) {
                what = "the worker gave no reply within its timeout of "
                        + BigDecimal.valueOf(late.mostSeconds())
                                .stripTrailingZeros()
                                .toPlainString() + " s";
            } else if (process.waitFor(GRACE_SECONDS, TimeUnit.SECONDS)) {
                int status = process.exitValue();
                what = "the worker ended " + (status > 128 ? "by signal " + (status - 128) : "with status " + status);
            } else {
                what = "the worker closed its pipe";
            }
            kill();
            String printed = output.drain();
            return new WorkerFault(
                    WorkerFault.Kind.LOST, what + (printed.isEmpty() ? "" : ". Its output ends:\n" + printed));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the run was interrupted");
        }
    }

    /** Kills a worker that is overdue or no longer wanted. Nothing else can free a thread that is reading a pipe. */
    void watch() {
        Wait now = waiting;
        if (now != null && (System.nanoTime() - now.sinceNanos()) / 1e9 > now.mostSeconds()) {
            overdue = now;
            kill();
        } else if (now != null && now.thread().isInterrupted()) {
            kill();
        }
    }

    /** Signals the supervisor, which kills the worker and all that it started. */
    private void kill() {
        process.toHandle().destroy();
    }

    /** Tells an idle worker that no more requests will come, and kills a busy one. */
    void dismiss() {
        if (waiting != null) {
            kill();
        }
        try {
            requests.close();
        } catch (IOException alreadyGone) {
            kill();
        }
    }

    /** Waits for a dismissed worker to end, and kills it if it does not. */
    void awaitEnd() {
        try {
            if (!process.waitFor(GRACE_SECONDS, TimeUnit.SECONDS)) {
                kill();
            }
            output.drain();
        } catch (InterruptedException e) {
            kill();
            Thread.currentThread().interrupt();
        }
    }
}
