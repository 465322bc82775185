package io.zhat.stan.syntax;

import io.zhat.stan.value.Type;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A program as it was written. */
public record Script(List<Definition> functions, Map<Section, List<Clause>> sections) {
    /** A function, which has no body if it is only declared. */
    public record Definition(
            Name name,
            Type result,
            List<Argument> arguments,
            @Nullable Clause body) {
        public List<Type> argumentTypes() {
            return arguments.stream().map(Argument::type).toList();
        }
    }

    /** An argument in a function's head. */
    public record Argument(Name name, Type type) {}

    public List<Clause> clauses(Section section) {
        return sections.getOrDefault(section, List.of());
    }
}
