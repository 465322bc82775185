package io.zhat.stan.data;

import io.zhat.model.Warning;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The labels of the groups in a model's data, with which people see {@code u[Alder]} for {@code u[1]}.
 *
 * @param columns for each variable that text filled, the labels of 1, 2 and so on
 * @param axes for each reported variable that has an element for each group, the column of each axis, or an empty name
 */
public record Labels(Map<String, List<String>> columns, Map<String, List<String>> axes) {
    public static final Labels NONE = new Labels(Map.of(), Map.of());

    private static final Pattern NOISE =
            Pattern.compile("[\\p{InCombiningDiacriticalMarks}\\p{C}\\p{Z}\\ufffd]|[.,;]$");
    private static final Pattern ELEMENT = Pattern.compile("\\b(\\w++)\\[(\\d{1,9}+(?:,\\d{1,9}+)*+)]");

    /** An axis has labels if its size is the upper bound of a column of labels. {@code data} is bound to the program. */
    public static Labels of(Program program, DataSet data) {
        Map<String, List<String>> columns = new LinkedHashMap<>();
        Map<String, String> columnOfCount = new HashMap<>();
        data.codings().forEach((name, coding) -> {
            if (coding.first() == 1) {
                columns.put(name, coding.labels());
                columnOfCount.putIfAbsent(coding.count(), name);
            }
        });
        Map<String, List<String>> axes = new LinkedHashMap<>();
        Stream.of(program.parameters(), program.transformedParameters(), program.generatedQuantities())
                .flatMap(List::stream)
                .filter(Statement.Declare.class::isInstance)
                .map(Statement.Declare.class::cast)
                .forEach(declaration -> axes.put(
                        declaration.symbol().name(),
                        declaration.sizes().stream()
                                .map(size -> size instanceof Expression.Read read
                                        ? columnOfCount.getOrDefault(
                                                read.symbol().name(), "")
                                        : "")
                                .toList()));
        axes.values().removeIf(names -> names.stream().allMatch(String::isEmpty));
        return new Labels(columns, axes);
    }

    /** Returns a note on each numbering in a bound data set. */
    public static List<Warning> notes(DataSet data) {
        Map<Datum.Coding, List<String>> variables = new LinkedHashMap<>();
        data.codings()
                .forEach((name, coding) -> variables
                        .computeIfAbsent(coding, unused -> new ArrayList<>())
                        .add(name));
        return variables.entrySet().stream()
                .map(entry -> new Warning("labels", note(entry.getValue(), entry.getKey()), false))
                .toList();
    }

    private static String note(List<String> variables, Datum.Coding coding) {
        List<String> labels = coding.labels();

        return "The labels of " + String.join(" and ", variables) + " are numbered: "
                + IntStream.range(0, Math.min(labels.size(), Numerals.SHOWN))
                        .mapToObj(i -> (coding.first() + i) + " " + Numerals.quote(labels.get(i)))
                        .collect(Collectors.joining(", "))
                + (labels.size() > Numerals.SHOWN ? ", and so on to " + labels.size() + "." : ".")
                + lookAlikes(labels)
                        .map(pair -> " " + pair + " look alike, but count as two groups.")
                        .orElse("");
    }

    /** Names two labels that differ only as typing does: in case, accents, spaces, stray characters or a last stop. */
    static Optional<String> lookAlikes(List<String> labels) {
        Map<String, String> seen = new HashMap<>();
        for (String label : labels) {
            String plain = NOISE.matcher(Normalizer.normalize(label, Normalizer.Form.NFKD))
                    .replaceAll("");
            String other = seen.putIfAbsent(plain.toLowerCase(Locale.ROOT), label);
            if (other != null) {
                return Optional.of(Numerals.quote(other) + " and " + Numerals.quote(label));
            }
        }
        return Optional.empty();
    }

    /** Returns a name or a message, with labels in place of the indexes that have them. */
    public String applyTo(String text) {
        return axes.isEmpty()
                ? text
                : ELEMENT.matcher(text).replaceAll(element -> Matcher.quoteReplacement(labelled(element)));
    }

    private String labelled(MatchResult element) {
        List<String> names = axes.getOrDefault(element.group(1), List.of());
        String[] indexes = element.group(2).split(",", -1);
        for (int axis = 0; axis < Math.min(names.size(), indexes.length); axis++) {
            List<String> labels = columns.getOrDefault(names.get(axis), List.of());
            int index = Integer.parseInt(indexes[axis]);
            if (index >= 1 && index <= labels.size()) {
                indexes[axis] = labels.get(index - 1).replaceAll("\\p{Cc}", " ");
            }
        }
        return element.group(1) + "[" + String.join(",", indexes) + "]";
    }
}
