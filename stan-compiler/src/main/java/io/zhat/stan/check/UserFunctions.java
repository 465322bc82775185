package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Leniency;
import io.zhat.stan.syntax.ParsedProgram;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The heads of the program's own functions. Each may call any other, wherever that is defined. */
final class UserFunctions {
    /** A function that fits a call, with the number of promotions that its arguments need. */
    record Fit(Callee.User callee, Type result, int promotions) {}

    private final List<ParsedProgram.Definition> definitions = new ArrayList<>();
    private final Map<String, List<Integer>> byName = new HashMap<>();

    UserFunctions(List<ParsedProgram.Definition> written, Leniency leniency) {
        Set<String> heads = new HashSet<>();
        for (ParsedProgram.Definition definition : written) {
            String head = definition.name().text() + Overloads.describe(definition.argumentTypes());
            if (!heads.add(head) && definition.body() == null) {
                leniency.tolerate(definition.name().span(), head + " is already declared");
            }
            if (definition.body() != null) {
                add(definition);
            }
        }
        for (ParsedProgram.Definition head : written) {
            if (named(head.name().text())
                    .noneMatch(other -> other.argumentTypes().equals(head.argumentTypes())
                            && other.result().equals(head.result()))) {
                throw new SourceException(
                        head.name().span(),
                        head.name().text() + " is declared but not defined; zhat cannot link to C++ functions");
            }
        }
    }

    List<ParsedProgram.Definition> definitions() {
        return definitions;
    }

    Set<String> names() {
        return byName.keySet();
    }

    Stream<ParsedProgram.Definition> named(String name) {
        return byName.getOrDefault(name, List.of()).stream().map(definitions::get);
    }

    /** Returns the overload that needs the fewest promotions. */
    Optional<Fit> resolve(String name, List<Type> arguments, Span span) {
        List<Fit> fits = byName.getOrDefault(name, List.of()).stream()
                .flatMap(index -> fit(index, arguments).stream())
                .sorted(Comparator.comparingInt(Fit::promotions))
                .toList();
        if (fits.size() > 1 && fits.get(0).promotions() == fits.get(1).promotions()) {
            throw new SourceException(
                    span, "several definitions of " + name + " fit " + Overloads.describe(arguments) + " equally well");
        }
        return fits.stream().findFirst();
    }

    private Optional<Fit> fit(int index, List<Type> arguments) {
        ParsedProgram.Definition definition = definitions.get(index);
        List<Type> wanted = definition.argumentTypes();
        if (wanted.size() != arguments.size()
                || IntStream.range(0, wanted.size())
                        .anyMatch(i -> !wanted.get(i).isAssignableFrom(arguments.get(i)))) {
            return Optional.empty();
        }
        int promotions = IntStream.range(0, wanted.size())
                .map(i -> wanted.get(i).promotionsFrom(arguments.get(i)))
                .sum();
        return Optional.of(new Fit(new Callee.User(definition.name().text(), index), definition.result(), promotions));
    }

    private void add(ParsedProgram.Definition definition) {
        String name = definition.name().text();
        Span span = definition.name().span();
        List<Type> types = definition.argumentTypes();
        if (named(name).anyMatch(other -> other.argumentTypes().equals(types))) {
            throw new SourceException(span, name + Overloads.describe(types) + " is defined twice");
        }
        if (name.endsWith("_lupdf") || name.endsWith("_lupmf")) {
            throw new SourceException(
                    span, "define " + Overloads.normalised(name) + "; " + name + " then comes with it");
        }
        boolean discrete = name.endsWith("_lpmf");
        if ((discrete || name.endsWith("_lpdf"))
                && (!definition.result().equals(Type.REAL)
                        || types.isEmpty()
                        || discrete != types.get(0).leaves().stream().allMatch(leaf -> leaf.base() == Type.Base.INT))) {
            throw new SourceException(
                    span,
                    name + " must return real, and its first argument must hold " + (discrete ? "integers" : "reals"));
        }
        byName.computeIfAbsent(name, unused -> new ArrayList<>()).add(definitions.size());
        definitions.add(definition);
    }
}
