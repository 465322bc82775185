package io.zhat.benchmarks;

import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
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

/** The cost of one transition after warm-up, on a model whose gradient is so cheap that the kernel's own work shows. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and then calls the set-up
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class KernelBenchmark {
    @Param
    public Method method;

    private Chain chain;

    @Setup
    public void setUp() {
        chain = Chain.start(Workload.GROUPED_NORMAL.compile(Workload.data(1000)), ChainSettings.of(method), 1, 0);
        chain.nextDraw();
    }

    @Benchmark
    public double transition() {
        chain.advance();
        return chain.logDensity();
    }
}
