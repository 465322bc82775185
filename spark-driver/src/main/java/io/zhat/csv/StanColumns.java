package io.zhat.csv;

import io.zhat.draws.DrawsLayout;
import io.zhat.model.PartNames;
import io.zhat.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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

    /** A colon comes before the number of a tuple's field, as in {@code t.1:2.5} for {@code t[1].2[5]}. */
    private static final Pattern DOTTED_PART = Pattern.compile("\\w++(?:[.:][1-9]\\d{0,8})*+(?:\\.real|\\.imag)?");

    private static final Pattern INDEXES = Pattern.compile("(?:\\.\\d++)++");
    private static final Pattern STEP = Pattern.compile("\\[([\\d,]++)]|\\.(\\w++)");

    private StanColumns() {}

    /** Returns, for each element of the variables in CmdStan's order, its place in ours. */
    static int[] order(List<Variable> variables) {
        IntStream.Builder places = IntStream.builder();
        int first = 0;
        int next = 0;
        while (next < variables.size()) {
            String whole = PartNames.whole(variables.get(next).name());
            List<Variable> parts = variables.subList(next, variables.size()).stream()
                    .takeWhile(variable -> PartNames.whole(variable.name()).equals(whole))
                    .toList();
            for (int place :
                    PartNames.isPart(parts.get(0).name()) ? itemByItem(parts) : firstIndexFastest(parts.get(0))) {
                places.add(first + place);
            }
            first += Variable.sizeOf(parts);
            next += parts.size();
        }
        return places.build().toArray();
    }

    /** Returns CmdStan's name for each element of the variables, in our order. */
    static List<String> dottedNames(List<Variable> variables) {
        return variables.stream()
                .flatMap(variable -> IntStream.range(0, variable.size()).mapToObj(element -> dotted(variable, element)))
                .toList();
    }

    /** CmdStan writes all parts of one item of a container before those of the next. */
    private static int[] itemByItem(List<Variable> parts) {
        List<int[]> keys = parts.stream()
                .flatMap(part -> IntStream.range(0, part.size()).mapToObj(part::elementName))
                .map(StanColumns::sortKey)
                .toList();
        return IntStream.range(0, keys.size())
                .boxed()
                .sorted(Comparator.comparing(keys::get, Arrays::compare))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Returns the numbers in the name of a part's element, with the indexes of each bracket reversed. */
    private static int[] sortKey(String element) {
        return STEP.matcher(element)
                .results()
                .flatMapToInt(step -> {
                    if (step.group(1) != null) {
                        int[] indexes = numbers(step.group(1));
                        return IntStream.range(0, indexes.length).map(i -> indexes[indexes.length - 1 - i]);
                    }
                    return IntStream.of(
                            switch (step.group(2)) {
                                case "real" -> 1;
                                case "imag" -> 2;
                                default -> Integer.parseInt(step.group(2));
                            });
                })
                .toArray();
    }

    /** Returns, for each of a variable's elements in CmdStan's order, its place in ours. */
    private static int[] firstIndexFastest(Variable variable) {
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

    private static String dotted(Variable variable, int element) {
        if (PartNames.isPart(variable.name())) {
            return variable.elementName(element)
                    .replaceAll("\\.(?=\\d)", ":")
                    .replaceAll("[\\[,]", ".")
                    .replace("]", "");
        }
        String indexes = variable.elementName(element).substring(variable.name().length());
        return variable.name() + indexes.replace('[', '.').replace(',', '.').replace("]", "");
    }

    /** Returns {@code a[1,2]} for {@code a.1.2}. */
    static String bracketed(String column) {
        if (DOTTED_PART.matcher(column).matches()) {
            return INDEXES.matcher(column)
                    .replaceAll(indexes -> "[" + indexes.group().substring(1).replace('.', ',') + "]")
                    .replace(':', '.');
        }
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
                families.computeIfAbsent(
                                PartNames.isPart(name)
                                        ? PartNames.variableOf(name)
                                        : element.matches() ? element.group(1) : name,
                                key -> new ArrayList<>())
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
        if (PartNames.isPart(name)) {
            return STEP.matcher(name)
                    .results()
                    .filter(step -> step.group(1) != null)
                    .flatMapToInt(step -> Arrays.stream(numbers(step.group(1))))
                    .toArray();
        }
        Matcher element = BRACKETED.matcher(name);
        return element.matches() ? numbers(element.group(2)) : new int[0];
    }

    private static int[] numbers(String list) {
        return Arrays.stream(list.split(",", -1)).mapToInt(Integer::parseInt).toArray();
    }
}
