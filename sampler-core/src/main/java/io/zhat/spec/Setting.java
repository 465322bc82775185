package io.zhat.spec;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a {@link Specification} can set. {@link Settings} has them all.
 *
 * @param name with hyphens, as messages and the command line spell it
 * @param fallback the default; none where the method decides
 * @param parser takes the value as it is given or as JSON has it, and refuses one that is out of range
 */
public record Setting<T>(String name, Scope scope, @Nullable T fallback, Function<Object, T> parser) {
    /**
     * The runs to which a setting applies.
     *
     * @param words end the sentence "The setting is for"
     */
    record Scope(String words, Predicate<Specification> holds) {
        static Scope of(String words, Family... families) {
            return new Scope(words, specification -> List.of(families).contains(specification.family()));
        }
    }

    /** Returns the name under which run folders store it, and which therefore never changes. */
    public String key() {
        return name.replace('-', '_');
    }
}
