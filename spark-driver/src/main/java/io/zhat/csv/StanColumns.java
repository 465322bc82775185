package io.zhat.csv;

import io.zhat.draws.DrawsLayout;
import io.zhat.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** CmdStan's columns: dotted names, with the first index fastest where ours have the last. */
final class StanColumns {
    private static final Pattern DOTTED = Pattern.compile("(.+?)((?:\\.[1-9]\\d{0,8})++)");
    private static final Pattern BRACKETED = Pattern.compile("(.+?)\\[([1-9]\\d{0,8}(?:, ?[1-9]\\d{0,8})*+)]");

    private StanColumns() {}

    /** Returns, for each of a variable's elements in CmdStan's order, its place in ours. */
    static int[] firstIndexFastest(Variable variable) {
        int[] places = new int[variable.size()];
        Arrays.setAll(places, element -> {
            int rest = element;
            int place = 0;
            for (int extent : variable.shape()) {
                place = place * extent + rest % extent;
                rest /= extent;
            }
            return place;
        });
        return places;
    }

    /** Returns the bracketed name of each of a layout's columns. */
    static List<String> names(DrawsLayout layout) {
        List<String> names = new ArrayList<>(layout.sampler());
        layout.variables()
                .forEach(v ->
                        IntStream.range(0, v.size()).mapToObj(v::elementName).forEach(names::add));
        return names;
    }

    static String dotted(Variable variable, int element) {
        String indexes = variable.elementName(element).substring(variable.name().length());
        return variable.name() + indexes.replace('[', '.').replace(',', '.').replace("]", "");
    }

    /** Returns {@code a[1,2]} for {@code a.1.2}. */
    static String bracketed(String column) {
        Matcher dotted = DOTTED.matcher(column);
        if (dotted.matches()) {
            return dotted.group(1) + "[" + dotted.group(2).substring(1).replace('.', ',') + "]";
        }
        return BRACKETED.matcher(column).matches() ? column.replace(", ", ",") : column;
    }

    /** Groups distinct bracketed names into containers. The elements of one with gaps become scalars. */
    static DrawsLayout layout(List<String> names) {
        List<String> sampler = new ArrayList<>();
        Map<String, List<String>> families = new LinkedHashMap<>();
        for (String name : names) {
            Matcher element = BRACKETED.matcher(name);
            if (name.endsWith("__")) {
                sampler.add(name);
            } else {
                families.computeIfAbsent(element.matches() ? element.group(1) : name, key -> new ArrayList<>())
                        .add(name);
            }
        }
        List<Variable> variables = new ArrayList<>();
        families.forEach((family, members) -> shape(members)
                .ifPresentOrElse(
                        shape -> variables.add(variable(family, shape)),
                        () -> members.forEach(member -> variables.add(variable(member, List.of())))));
        return new DrawsLayout(sampler, variables);
    }

    /** A file does not say which of its columns are parameters. */
    private static Variable variable(String name, List<Integer> shape) {
        return new Variable(name, shape, Variable.Role.GENERATED, false);
    }

    private static Optional<List<Integer>> shape(List<String> members) {
        int[] extents = indexes(members.get(0));
        for (String member : members) {
            int[] indexes = indexes(member);
            if (indexes.length != extents.length) {
                return Optional.empty();
            }
            Arrays.setAll(extents, axis -> Math.max(extents[axis], indexes[axis]));
        }
        double size = Arrays.stream(extents).asDoubleStream().reduce(1, (a, b) -> a * b);
        return size == members.size()
                ? Optional.of(Arrays.stream(extents).boxed().toList())
                : Optional.empty();
    }

    private static int[] indexes(String name) {
        Matcher element = BRACKETED.matcher(name);
        return element.matches()
                ? Arrays.stream(element.group(2).split(",", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray()
                : new int[0];
    }
}
