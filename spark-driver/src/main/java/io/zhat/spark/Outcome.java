package io.zhat.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A result, or the exception that a pure task would throw on every attempt. Returning that exception spares Spark's
 * retries, and lets the driver report the one of the lowest index whichever came first.
 */
@DefaultSerializer(JavaSerializer.class)
record Outcome<T extends Serializable>(
        @Nullable T value, @Nullable RuntimeException failure) implements Serializable {
    /** Runs the work. A failure of a store or an interruption is thrown on, since another attempt may succeed. */
    static <T extends Serializable> Outcome<T> of(Supplier<T> work) {
        try {
            return new Outcome<>(work.get(), null);
        } catch (UncheckedIOException | CancellationException e) {
            throw e;
        } catch (RuntimeException e) {
            return new Outcome<>(null, e);
        }
    }

    T get() {
        if (failure != null) {
            throw failure;
        }
        return Objects.requireNonNull(value);
    }
}
