package io.zhat.stan.runtime;

/** Calls generated loops in turn. Each call is three ints: a method, counted through all classes, and its range. */
public final class LoopCalls implements CompiledStage {
    private final int[] forwardCalls;
    private final int[] backwardCalls;

    public LoopCalls(int[] forwardCalls, int[] backwardCalls) {
        this.forwardCalls = forwardCalls;
        this.backwardCalls = backwardCalls;
    }

    @Override
    public Step bind(Memory memory, Loops[] classes) {
        return new Step() {
            @Override
            public void forward() {
                run(classes, forwardCalls);
            }

            @Override
            public void backward() {
                run(classes, backwardCalls);
            }
        };
    }

    private static void run(Loops[] classes, int[] calls) {
        for (int i = 0; i < calls.length; i += 3) {
            classes[calls[i] / Loops.METHODS].run(calls[i] % Loops.METHODS, calls[i + 1], calls[i + 2]);
        }
    }
}
