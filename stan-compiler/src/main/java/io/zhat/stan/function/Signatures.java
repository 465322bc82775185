package io.zhat.stan.function;

import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Signatures written as in Stan's functions reference. Besides the types there are its pseudotypes: {@code reals} (a
 * scalar, or any container with one axis), {@code ints} (an int or an array of them), {@code vectors} (a vector, a row
 * vector or an array of either), {@code any} (an int, a real or any container of them) and {@code T} (every type, tuples and
 * complex numbers too).
 */
public final class Signatures {
    private static final Pattern TYPE = Pattern.compile("(?:array\\[(,*)] )?(\\w+)(?:\\((.*)\\))?");

    private Signatures() {}

    /** A family of types; it gives the number of promotions that a type needs to belong, or -1. */
    @FunctionalInterface
    private interface Family {
        int promotions(Type type);
    }

    private record Listed(String text, List<Family> families, Function<List<Type>, @Nullable Type> result)
            implements Signature {
        @Override
        public Optional<Match> match(List<Type> arguments) {
            if (arguments.size() != families.size()) {
                return Optional.empty();
            }
            int promotions = 0;
            for (int i = 0; i < arguments.size(); i++) {
                int needed = families.get(i).promotions(arguments.get(i));
                if (needed < 0) {
                    return Optional.empty();
                }
                promotions += needed;
            }
            Type type = result.apply(arguments);
            return type == null ? Optional.empty() : Optional.of(new Match(type, promotions));
        }

        @Override
        public String toString() {
            return "(" + text + ")";
        }
    }

    /** Returns a signature such as {@code "vector, array[] int"}. {@code result} gives null for types that do not fit. */
    public static Signature of(String arguments, Function<List<Type>, @Nullable Type> result) {
        return new Listed(
                arguments, split(arguments).stream().map(Signatures::family).toList(), result);
    }

    /** Returns the type that is written as {@code text}. */
    public static Type type(String text) {
        Matcher matcher = TYPE.matcher(text);
        if (!matcher.matches()) {
            throw new IllegalArgumentException("not a type: " + text);
        }
        String commas = matcher.group(1);
        String fields = matcher.group(3);
        return new Type(
                Type.Base.valueOf(matcher.group(2).toUpperCase(Locale.ROOT)),
                commas == null ? 0 : commas.length() + 1,
                fields == null
                        ? List.of()
                        : split(fields).stream().map(Signatures::type).toList());
    }

    /** Splits a list of types at the commas that stand in no brackets. */
    public static List<String> split(String types) {
        List<String> items = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < types.length(); i++) {
            char sign = types.charAt(i);
            depth += sign == '(' || sign == '[' ? 1 : sign == ')' || sign == ']' ? -1 : 0;
            if (sign == ',' && depth == 0) {
                items.add(types.substring(start, i).strip());
                start = i + 1;
            }
        }
        if (!types.isBlank()) {
            items.add(types.substring(start).strip());
        }
        return items;
    }

    private static Family family(String text) {
        return switch (text) {
            case "T" -> type -> type.equals(Type.VOID) ? -1 : 0;
            case "any" -> type -> type.isReal() ? 0 : -1;
            case "ints" -> type -> type.base() == Type.Base.INT && type.rank() <= 1 ? 0 : -1;
            case "reals" -> type -> type.rank() > 1 || !type.isReal() ? -1 : type.base() == Type.Base.INT ? 1 : 0;
            case "vectors" -> type -> type.isReal() && type.base().rank() == 1 && type.arrayRank() <= 1 ? 0 : -1;
            default -> type(text)::promotionsFrom;
        };
    }
}
