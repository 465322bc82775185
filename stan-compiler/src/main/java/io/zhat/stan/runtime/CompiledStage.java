package io.zhat.stan.runtime;

/** A piece of a compiled function. It is immutable, and each thread binds it to its own memory. */
@FunctionalInterface
public interface CompiledStage {
    /** Returns the stage at work in that memory, to which the generated classes are bound too. */
    Step bind(Memory memory, Loops[] classes);

    /** A stage at work. The backward pass of a stage of terms also does the work of its forward pass. */
    interface Step {
        void forward();

        void backward();
    }
}
