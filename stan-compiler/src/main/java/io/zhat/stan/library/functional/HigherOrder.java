package io.zhat.stan.library.functional;

import io.zhat.stan.function.Signature;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The signature of a function whose first argument is a user's function.
 *
 * @param listed the arguments that follow that function
 * @param variadic whether any further arguments may come, which the user's function then takes last
 * @param callback the type of the user's function without those, given the types of all arguments
 */
record HigherOrder(String listed, boolean variadic, Type result, Function<List<Type>, Signature.Callback> callback)
        implements Signature {
    /** Takes the types as text. If {@code listed} ends with {@code ...}, the function is variadic. */
    static HigherOrder of(String result, String listed, String callbackResult, String callbackArguments) {
        Callback callback = new Callback(
                Signatures.type(callbackResult),
                split(callbackArguments).map(Signatures::type).toList());
        return new HigherOrder(
                listed.replace(", ...", ""), listed.endsWith("..."), Signatures.type(result), types -> callback);
    }

    /** Returns the number of arguments before the variadic ones. */
    int count() {
        return (int) split(listed).count();
    }

    @Override
    public Optional<Match> match(List<Type> arguments) {
        int count = count();
        if (arguments.size() < count || (!variadic && arguments.size() > count)) {
            return Optional.empty();
        }
        return Signatures.of(listed, types -> result)
                .match(arguments.subList(0, count))
                .map(match -> {
                    Callback fixed = callback.apply(arguments);
                    List<Type> all = new ArrayList<>(fixed.arguments());
                    all.addAll(arguments.subList(count, arguments.size()));
                    return new Match(
                            result, match.promotions(), List.of(new Callback(fixed.result(), List.copyOf(all))));
                });
    }

    @Override
    public List<Integer> functionPositions() {
        return List.of(0);
    }

    @Override
    public String toString() {
        return "(function, " + listed + (variadic ? ", ...)" : ")");
    }

    private static Stream<String> split(String types) {
        return Signatures.split(types).stream();
    }
}
