package io.zhat.stan.syntax;

import io.zhat.stan.value.Type;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A program as it was written. */
public record ParsedProgram(List<Definition> functions, Map<ProgramBlock, List<ParsedStatement>> sections) {
    /** A function, which has no body if it is only declared. */
    public record Definition(
            Name name,
            Type result,
            List<Argument> arguments,
            @Nullable ParsedStatement body) {
        public List<Type> argumentTypes() {
            return arguments.stream().map(Argument::type).toList();
        }
    }

    /** An argument in a function's head. */
    public record Argument(Name name, Type type) {}

    public List<ParsedStatement> statements(ProgramBlock section) {
        return sections.getOrDefault(section, List.of());
    }
}
