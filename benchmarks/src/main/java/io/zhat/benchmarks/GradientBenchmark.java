package io.zhat.benchmarks;

import io.zhat.model.Density;
import io.zhat.model.Model;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The cost of compiling a model and of evaluating it, as its rows grow. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and then calls the set-up
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class GradientBenchmark {
    @Param
    public Workload workload;

    @Param({"1000", "10000", "100000"})
    public int rows;

    private String data;
    private Density density;
    private double[] point;
    private double[] gradient;

    @Setup
    public void setUp() {
        data = Workload.data(rows);
        Model model = workload.compile(data);
        density = model.newDensity();
        point = new SplittableRandom(2).doubles(model.dimension(), -0.5, 0.5).toArray();
        gradient = new double[point.length];
    }

    @Benchmark
    public double gradient() {
        return density.logDensity(point, gradient);
    }

    @Benchmark
    public double value() {
        return density.logDensity(point);
    }

    @Benchmark
    public Density readAndCompile() {
        return workload.compile(data).newDensity();
    }
}
