package io.zhat.stan.function;

import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The built-in functions by name. It is filled once, and only read after that. */
public final class FunctionTable {
    /** The overload that a call means. */
    public record Resolution(Overload overload, Signature.Match match) {}

    /** The result, the name and the arguments. Of the words before a bracket, only the name is not "tuple". */
    private static final Pattern DECLARATION = Pattern.compile("(.*?) ((?!tuple\\()[^ (]+)\\((.*)\\)");

    private final Map<String, List<Overload>> overloads = new TreeMap<>();

    /** Defines a function by declarations such as {@code "vector softmax(vector)"}, several if joined by semicolons. */
    public void define(String declarations, Builtin body) {
        for (String declaration : declarations.split(";", -1)) {
            Matcher parts = DECLARATION.matcher(declaration.strip());
            if (!parts.matches()) {
                throw new IllegalArgumentException("not a declaration: " + declaration);
            }
            Type result = Signatures.type(parts.group(1));
            define(parts.group(2), Signatures.of(parts.group(3), types -> result), body);
        }
    }

    public void define(String name, Signature signature, Builtin body) {
        overloads.computeIfAbsent(name, unused -> new ArrayList<>()).add(new Overload(name, signature, body));
    }

    /** Makes the overloads that {@code name} has so far callable as {@code alias} too. */
    public void alias(String name, String alias) {
        overloads(name).forEach(overload -> define(alias, overload.signature(), overload.body()));
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(overloads.keySet());
    }

    public List<Overload> overloads(String name) {
        return Collections.unmodifiableList(overloads.getOrDefault(name, List.of()));
    }

    /** Returns the overload that needs the fewest promotions; of several, the one defined first. */
    public Optional<Resolution> resolve(String name, List<Type> arguments) {
        return overloads(name).stream()
                .flatMap(overload ->
                        overload.signature().match(arguments).map(match -> new Resolution(overload, match)).stream())
                .min(Comparator.comparingInt(resolution -> resolution.match().promotions()));
    }
}
