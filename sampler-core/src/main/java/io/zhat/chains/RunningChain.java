package io.zhat.chains;

import io.zhat.mcmc.Chain;
import io.zhat.mcmc.GradientFaults;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.run.SavedState;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** A chain with all else that must survive a checkpoint: the stream of its generated quantities, and its moments. */
final class RunningChain {
    /** The clock is read about this often, since a transition may take less time than reading it. */
    private static final long NANOS_BETWEEN_LOOKS = 500_000;

    private final ChainPlan plan;
    private final int index;
    private final Chain chain;
    private final Moments moments;
    private final RandomStream forDraws;
    /** Apart from the other, so that saving the warm-up changes no draw. */
    private final RandomStream forWarmup;

    private RunningChain(
            ChainPlan plan, int index, Moments moments, RandomStream forDraws, RandomStream forWarmup, Chain chain) {
        this.plan = plan;
        this.index = index;
        this.chain = chain;
        this.moments = moments;
        this.forDraws = forDraws;
        this.forWarmup = forWarmup;
    }

    static RunningChain start(Model model, ChainPlan plan, int index) {
        return new RunningChain(
                plan,
                index,
                new Moments(Variable.sizeOf(plan.streamed())),
                RandomStream.of(plan.seed(), "generated", index),
                RandomStream.of(plan.seed(), "generated in warm-up", index),
                Chain.start(model, plan.settings(), plan.seed(), index, plan.chains()));
    }

    static RunningChain restore(Model model, ChainPlan plan, int index, StateReader in) {
        return new RunningChain(
                plan,
                index,
                readMoments(in),
                RandomStream.restore(in.readBytes()),
                RandomStream.restore(in.readBytes()),
                Chain.restore(model, plan.settings(), in));
    }

    static Moments readMoments(StateReader in) {
        WarmupOutcome.read(in);
        return Moments.read(in);
    }

    byte[] save() {
        StateWriter out = new StateWriter();
        new WarmupOutcome(chain.warmupTransitions(), chain.stepSize(), chain.inverseMetric()).write(out);
        moments.write(out);
        out.writeBytes(forDraws.state());
        out.writeBytes(forWarmup.state());
        chain.save(out);
        return out.toBytes();
    }

    GradientFaults gradientFaults() {
        return chain.gradientFaults();
    }

    ChainMark mark(SavedState state) {
        return new ChainMark(
                index, (int) chain.draws(), chain.warmupTransitions(), chain.work(), state, chain.divergences());
    }

    /** Makes at least one transition, and goes on until the chain has all its draws or the clock passes the deadline. */
    void runUntil(long deadlineNanos, Recorder recorder) {
        int stride = 1;
        long before = System.nanoTime();
        while (advance(stride, recorder)) {
            long now = System.nanoTime();
            if (now - deadlineNanos >= 0) {
                return;
            }
            stride = now - before < NANOS_BETWEEN_LOOKS ? 2 * stride : Math.max(1, stride / 2);
            before = now;
        }
    }

    /** Returns whether the chain needs more transitions after these. */
    private boolean advance(int transitions, Recorder recorder) {
        for (int i = 0; i < transitions; i++) {
            boolean warmingUp = chain.isWarmingUp();
            if (!chain.advance()) {
                continue;
            }
            if (warmingUp) {
                recorder.warmup(
                        index, chain.warmupTransitions() / plan.settings().thin() - 1, chain, forWarmup);
            } else {
                int draws = (int) chain.draws();
                recorder.draw(index, draws - 1, chain, forDraws, moments);
                if (draws == plan.draws()) {
                    return false;
                }
            }
        }
        return true;
    }
}
