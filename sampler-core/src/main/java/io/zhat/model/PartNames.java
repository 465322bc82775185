package io.zhat.model;

import io.zhat.Internal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names of the parts of tuples and complex numbers. Each part is a {@link Variable} of its own, such as {@code t.2} or
 * {@code z.imag}. Empty brackets stand for axes that come before a part, so the variable {@code t[,].2} has elements such
 * as {@code t[1,3].2[5]}.
 */
@Internal
public final class PartNames {
    private static final String INDEXES = "\\[[1-9]\\d{0,8}(?:,[1-9]\\d{0,8})*+]";
    private static final String STEP = "(?:\\[,*+]|" + INDEXES + ")?+\\.(?:\\d{1,9}+|real|imag)";
    private static final Pattern PART = Pattern.compile("\\w++(?:" + STEP + ")++(?:" + INDEXES + ")?");
    private static final Pattern AXES = Pattern.compile("\\[(,*+)]");

    private PartNames() {}

    /** Returns whether this is the name of a part, or of an element of one. */
    public static boolean isPart(String name) {
        return name.indexOf('.') >= 0 && PART.matcher(name).matches();
    }

    /** Returns the name of the declared variable that a part belongs to, and any other name as it is. */
    public static String whole(String name) {
        return isPart(name) ? name.split("[.\\[]", 2)[0] : name;
    }

    /** Returns whether a variable is the one named, or a part of it. */
    public static boolean isWithin(String variable, String name) {
        return variable.equals(name)
                || (isPart(variable) && (variable.startsWith(name + ".") || variable.startsWith(name + "[")));
    }

    /** Returns the name of an element's variable: {@code t[].2} for {@code t[1].2[5]}, and {@code a} for {@code a[1]}. */
    public static String variableOf(String element) {
        if (isPart(element)) {
            return element.replaceFirst("\\[[\\d,]++]$", "").replaceAll("(?<=[\\[,])\\d++", "");
        }
        int bracket = element.indexOf('[');
        return bracket < 0 ? element : element.substring(0, bracket);
    }

    /** Returns a variable's name with indexes, of which the first fill its empty brackets. */
    static String indexed(String variable, List<String> indexes) {
        if (!variable.contains("].")) {
            return variable + bracket(indexes);
        }
        StringBuilder name = new StringBuilder();
        int used = 0;
        Matcher axes = AXES.matcher(variable);
        while (axes.find() && used + axes.group(1).length() < indexes.size()) {
            int from = used;
            used += axes.group(1).length() + 1;
            axes.appendReplacement(name, bracket(indexes.subList(from, used)));
        }
        axes.appendTail(name);
        return used == indexes.size() ? name.toString() : name + bracket(indexes.subList(used, indexes.size()));
    }

    private static String bracket(List<String> indexes) {
        return "[" + String.join(",", indexes) + "]";
    }
}
