package io.zhat.rows;

import io.zhat.model.Density;
import io.zhat.task.Cancellation;
import io.zhat.task.Merge;
import io.zhat.task.Runner;
import io.zhat.task.ThreadRunner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs pieces of any method on the driver so that they share passes. A piece that needs the rows waits until all the
 * others do too, and one pass then serves them all, as in Hoffman, Radul and Sountsov (2021). A point's sums do not
 * depend on the points beside it, so neither does any result.
 */
public final class Lockstep implements Runner {
    /** So many points hide the fixed cost of a pass, and each takes a thread that mostly sleeps. */
    private static final int WIDTH = 256;

    /** What one piece waits for. */
    private static final class Request {
        final double[][] features;
        final boolean withGradient;
        final CompletableFuture<double[][]> sums = new CompletableFuture<>();

        Request(double[][] features, boolean withGradient) {
            this.features = features;
            this.withGradient = withGradient;
        }
    }

    private final Passes passes;
    private final Runner cluster;

    /** Lets only so many pieces compute at once as there are cores for. */
    private final Semaphore computing;

    private final List<Request> waiting = new ArrayList<>();
    private int unfinished;

    /** {@code cluster} is the runner whose executors hold the rows. */
    public Lockstep(Passes passes, Runner cluster) {
        this.passes = passes;
        this.cluster = cluster;
        computing = new Semaphore(driverThreads(cluster).threads());
    }

    /** Returns the threads for work that stays on the driver. */
    public static ThreadRunner driverThreads(Runner cluster) {
        return new ThreadRunner(
                Math.max(1, Math.min(cluster.cores(), Runtime.getRuntime().availableProcessors())));
    }

    /** Returns the sum over all rows. It works in this process only, so its model must run on this runner. */
    public Likelihood likelihood() {
        return new Exact(this);
    }

    /** Returns what {@link Passes#sums} does, from a pass that is shared with the other pieces. */
    public double[][] sums(double[][] features, boolean withGradient) {
        Request request = new Request(features, withGradient);
        boolean inPiece;
        List<Request> due;
        synchronized (this) {
            inPiece = unfinished > 0;
            waiting.add(request);
            due = takeIfComplete();
        }
        if (!inPiece) {
            serve(due);
            return Cancellation.await(request.sums);
        }
        computing.release();
        try {
            serve(due);
            return Cancellation.await(request.sums);
        } finally {
            computing.acquireUninterruptibly();
        }
    }

    @Override
    public <R extends Serializable> List<R> run(String name, int count, Piece<R> piece) {
        synchronized (this) {
            unfinished = count;
        }
        try {
            return new ThreadRunner(WIDTH).run(name, count, index -> {
                computing.acquireUninterruptibly();
                try {
                    return piece.run(index);
                } finally {
                    computing.release();
                    serve(leave());
                }
            });
        } finally {
            synchronized (this) {
                unfinished = 0;
                waiting.clear();
            }
        }
    }

    @Override
    public <R extends Serializable> R reduce(String name, int count, Piece<R> piece, Merge<R> merge) {
        return ThreadRunner.reduceInBlocks(this, WIDTH, name, count, piece, merge);
    }

    @Override
    public int cores() {
        return WIDTH;
    }

    @Override
    public boolean isLocal() {
        return true;
    }

    @Override
    public Map<String, String> versions() {
        return cluster.versions();
    }

    private synchronized List<Request> leave() {
        unfinished--;
        return takeIfComplete();
    }

    private List<Request> takeIfComplete() {
        if (waiting.size() < Math.min(WIDTH, unfinished)) {
            return List.of();
        }
        List<Request> due = List.copyOf(waiting);
        waiting.clear();
        return due;
    }

    private void serve(List<Request> due) {
        try {
            for (boolean withGradient : new boolean[] {false, true}) {
                List<Request> alike = due.stream()
                        .filter(request -> request.withGradient == withGradient)
                        .toList();
                double[][] sums = passes.sums(
                        alike.stream()
                                .flatMap(request -> Arrays.stream(request.features))
                                .toArray(double[][]::new),
                        withGradient);
                int next = 0;
                for (Request request : alike) {
                    request.sums.complete(Arrays.copyOfRange(sums, next, next + request.features.length));
                    next += request.features.length;
                }
            }
        } catch (RuntimeException | Error failure) {
            due.forEach(request -> request.sums.completeExceptionally(failure));
        }
    }

    private record Exact(Lockstep lockstep) implements Likelihood {
        @Override
        public Density newDensity() {
            Density single = Likelihood.of(
                    (features, withGradient) -> lockstep.sums(new double[][] {features}, withGradient)[0]);
            return new Density() {
                @Override
                public double logDensity(double[] features) {
                    return single.logDensity(features);
                }

                @Override
                public double logDensity(double[] features, double[] gradient) {
                    return single.logDensity(features, gradient);
                }

                @Override
                public void logDensities(IntFunction<double @Nullable []> points, double[] results) {
                    Map<Integer, double[]> given = new LinkedHashMap<>();
                    for (int i = 0; i < results.length; i++) {
                        double[] features = points.apply(i);
                        results[i] = Double.NEGATIVE_INFINITY;
                        if (features != null) {
                            given.put(i, features.clone());
                        }
                    }
                    double[][] sums = lockstep.sums(given.values().toArray(double[][]::new), false);
                    int next = 0;
                    for (int i : given.keySet()) {
                        results[i] = sums[next++][0];
                    }
                }
            };
        }

        @Override
        public double cost() {
            return lockstep.passes.rows() * lockstep.passes.model().rowCost();
        }

        @Override
        public Optional<String> explain(double[] point, double[] features) {
            return lockstep.passes.explain(point, features);
        }
    }
}
