package io.zhat.stan.data;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the text columns that fill arrays of integers into numbers. Columns that name the same groups, such as the home
 * and the away team, are numbered together.
 */
final class LabelNumbering {
    private static final Map<String, Double> ANSWERS = Map.of("no", 0.0, "n", 0.0, "yes", 1.0, "y", 1.0);
    private static final Pattern NUMBER = Pattern.compile("[+\\-\u2212]?\\d++(?:[.,' ]\\d++)*+");

    /** What is left of a quantity such as $1,200, 45% or 12 kg when its number is replaced by 0. */
    private static final Pattern UNIT = Pattern.compile("[^\\p{L}0]*+0[^0]*+");

    /** A numbering that is already settled, and what messages call its source. */
    private record Settled(List<String> labels, String origin) {}

    private final List<Statement.Declare> declarations;
    private final Map<String, Datum> bound;
    private final DataSet.Named earlier;
    private final List<Table> tables;
    private final Map<Statement.Declare, Datum.Text> texts = new LinkedHashMap<>();

    /** {@code bound} is changed, and {@code earlier} has the data of a run whose numbering must be kept. */
    LabelNumbering(
            List<Statement.Declare> declarations, Map<String, Datum> bound, DataSet.Named earlier, List<Table> tables) {
        this.declarations = declarations;
        this.bound = bound;
        this.earlier = earlier;
        this.tables = tables;
    }

    /** Numbers with a unit are labels only where an upper bound shows that the variable is an index. */
    static boolean canFill(Datum.Text text, Statement.Declare declaration) {
        Type type = declaration.symbol().type();
        if (type.isTuple() || type.base() != Type.Base.INT || type.rank() != 1) {
            return false;
        }
        List<String> forms = text.cells().stream()
                .distinct()
                .map(label -> NUMBER.matcher(label).replaceAll("0"))
                .distinct()
                .limit(2)
                .toList();
        return declaration.constraint().upper() != null
                || forms.size() > 1
                || !UNIT.matcher(forms.get(0)).matches();
    }

    void number() {
        List<List<Statement.Declare>> groups = new ArrayList<>();
        for (Statement.Declare declaration : declarations) {
            if (!(bound.get(declaration.symbol().name()) instanceof Datum.Text text)) {
                continue;
            }
            if (valueOf(declaration.constraint().lower()) == 0
                    && valueOf(declaration.constraint().upper()) == 1) {
                bound.put(declaration.symbol().name(), answers(declaration, text));
                continue;
            }
            texts.put(declaration, text);
            List<Statement.Declare> group = new ArrayList<>();
            groups.removeIf(other ->
                    other.stream().anyMatch(member -> nameSameGroups(member, declaration)) && group.addAll(other));
            group.add(declaration);
            groups.add(group);
        }
        groups.forEach(this::number);
    }

    private double valueOf(@Nullable Expression expression) {
        return Binding.valueOf(expression, bound).orElse(Double.NaN);
    }

    private static Datum answers(Statement.Declare declaration, Datum.Text text) {
        double[] values = new double[text.cells().size()];
        for (int row = 0; row < values.length; row++) {
            Double value = ANSWERS.get(text.cells().get(row).toLowerCase(Locale.ROOT));
            if (value == null) {
                throw fault(declaration, text, row, ", but with the bounds 0 and 1 the only labels are yes and no");
            }
            values[row] = value;
        }
        return new Datum.Numbers(text.origin(), new Datum.Coding(List.of("no", "yes"), 0, ""), values, values.length);
    }

    private boolean nameSameGroups(Statement.Declare first, Statement.Declare second) {
        if (!countOf(first).isEmpty() && countOf(first).equals(countOf(second))) {
            return true;
        }
        Expression upper = first.constraint().upper();
        Expression other = second.constraint().upper();
        return (upper == null
                        || other == null
                        || upper.span().text().equals(other.span().text()))
                && !Collections.disjoint(labelsOf(List.of(first)), labelsOf(List.of(second)));
    }

    private static String countOf(Statement.Declare declaration) {
        return declaration.constraint().upper() instanceof Expression.Read read
                        && read.type().isScalar()
                ? read.symbol().name()
                : "";
    }

    private Datum.Text textOf(Statement.Declare declaration) {
        return Objects.requireNonNull(texts.get(declaration));
    }

    private Set<String> labelsOf(List<Statement.Declare> group) {
        Set<String> labels = new HashSet<>();
        group.forEach(member -> labels.addAll(textOf(member).cells()));
        return labels;
    }

    private void number(List<Statement.Declare> group) {
        String count = group.stream()
                .map(LabelNumbering::countOf)
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse("");
        Set<String> found = labelsOf(group);
        Settled settled = ofEarlierRun(group, count, found)
                .or(() -> ofTableOfGroups(count, found))
                .orElseGet(() -> new Settled(found.stream().sorted().toList(), ""));
        Map<String, Integer> numbers = new HashMap<>();
        settled.labels.forEach(label -> numbers.put(label, numbers.size() + 1));
        if (!count.isEmpty() && !earlier.data().containsKey(count) && !bound.containsKey(count)) {
            Datum.Text text = textOf(group.get(0));
            // Such labels may be meant, as the genotypes AA and Aa are, but then the user has to say so.
            Labels.lookAlikes(settled.labels).ifPresent(pair -> {
                throw DatumReader.fault(
                        group.get(0),
                        text,
                        "the labels " + pair + " look alike. Correct one; or, if they are two groups, add --data "
                                + count + "=" + numbers.size());
            });
            bound.put(count, new Datum.Numbers(text.origin(), new double[] {numbers.size()}));
        }
        Datum.Coding coding = new Datum.Coding(settled.labels, 1, count);
        for (Statement.Declare member : group) {
            Datum.Text text = textOf(member);
            double upper = valueOf(member.constraint().upper());
            double[] values = new double[text.cells().size()];
            for (int row = 0; row < values.length; row++) {
                values[row] = numbers.getOrDefault(text.cells().get(row), 0);
                if (values[row] == 0) {
                    throw fault(member, text, row, unknownIn(settled));
                } else if (values[row] > upper) {
                    throw fault(
                            member,
                            text,
                            row,
                            ", one of " + numbers.size() + " labels, but the upper bound is " + (long) upper
                                    + ". The labels are " + Numerals.quoteSome(settled.labels));
                }
            }
            bound.put(member.symbol().name(), new Datum.Numbers(text.origin(), coding, values, values.length));
        }
    }

    private static String unknownIn(Settled settled) {
        return settled.labels.isEmpty()
                ? ", but " + settled.origin + " gave these groups as numbers; give the same numbers here"
                : ", which is not among the labels in " + settled.origin + ": " + Numerals.quoteSome(settled.labels);
    }

    /** Finds the earlier numbering of the same variable; else of the same count; else of some of the same labels. */
    private Optional<Settled> ofEarlierRun(List<Statement.Declare> group, String count, Set<String> found) {
        List<Datum> same = group.stream()
                .flatMap(member ->
                        Stream.ofNullable(earlier.data().get(member.symbol().name())))
                .filter(datum -> datum instanceof Datum.Numbers numbers && numbers.values.length > 0)
                .toList();
        boolean countIsOld = earlier.data().containsKey(count) && !bound.containsKey(count);
        return Stream.of(
                        codings(same),
                        codings(earlier.data().values())
                                .filter(coding ->
                                        !count.isEmpty() && coding.count().equals(count)),
                        codings(earlier.data().values())
                                .filter(coding ->
                                        count.isEmpty() || coding.count().isEmpty())
                                .filter(coding -> coding.labels().stream().anyMatch(found::contains)))
                .flatMap(Function.identity())
                .map(Datum.Coding::labels)
                .findFirst()
                .or(() -> same.isEmpty() && !countIsOld ? Optional.empty() : Optional.of(List.of()))
                .map(labels -> new Settled(labels, earlier.origin()));
    }

    private static Stream<Datum.Coding> codings(Collection<Datum> data) {
        return data.stream()
                .flatMap(datum ->
                        datum instanceof Datum.Numbers numbers ? Stream.ofNullable(numbers.coding) : Stream.empty())
                .filter(coding -> coding.first() == 1);
    }

    /** A table that gives a value for each group, and names the groups, has settled their order by its rows. */
    private Optional<Settled> ofTableOfGroups(String count, Set<String> found) {
        Set<String> origins = declarations.stream()
                .filter(declaration -> !declaration.sizes().isEmpty()
                        && declaration.sizes().get(0) instanceof Expression.Read size
                        && size.symbol().name().equals(count))
                .flatMap(declaration ->
                        Stream.ofNullable(bound.get(declaration.symbol().name())))
                .map(Datum::origin)
                .collect(Collectors.toSet());
        return tables.stream()
                .flatMap(table -> table.columns().stream())
                .flatMap(column -> column.datum instanceof Datum.Text text ? Stream.of(text) : Stream.empty())
                .filter(key -> origins.contains(key.origin())
                        && key.cells().stream().anyMatch(found::contains)
                        && key.cells().stream().distinct().count()
                                == key.cells().size())
                .findFirst()
                .map(key -> new Settled(key.cells(), key.origin()));
    }

    private static SourceException fault(Statement.Declare declaration, Datum.Text text, int row, String problem) {
        return DatumReader.fault(
                declaration,
                text,
                declaration.symbol().name() + " in row " + (row + 1) + " is "
                        + Numerals.quote(text.cells().get(row)) + problem);
    }
}
