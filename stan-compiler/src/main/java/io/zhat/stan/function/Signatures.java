package io.zhat.stan.function;

import io.zhat.stan.value.Type;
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
 * vector or an array of either) and {@code any}.
 */
public final class Signatures {
    private static final Pattern TYPE = Pattern.compile("(?:array\\[(,*)] )?(\\w+)");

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
            return type == null ? Optional.empty() : Optional.of(new Match(type, promotions, null));
        }

        @Override
        public String toString() {
            return "(" + text + ")";
        }
    }

    /** Returns a signature such as {@code "vector, array[] int"}. {@code result} gives null for types that do not fit. */
    public static Signature of(String arguments, Function<List<Type>, @Nullable Type> result) {
        return new Listed(
                arguments,
                TYPE.matcher(arguments)
                        .results()
                        .map(found -> family(found.group()))
                        .toList(),
                result);
    }

    /** Returns the type that is written as {@code text}. */
    public static Type type(String text) {
        Matcher matcher = TYPE.matcher(text);
        if (!matcher.matches()) {
            throw new IllegalArgumentException("not a type: " + text);
        }
        String commas = matcher.group(1);
        return new Type(
                Type.Base.valueOf(matcher.group(2).toUpperCase(Locale.ROOT)), commas == null ? 0 : commas.length() + 1);
    }

    private static Family family(String text) {
        return switch (text) {
            case "any" -> type -> type.equals(Type.VOID) ? -1 : 0;
            case "ints" -> type -> type.base() == Type.Base.INT && type.rank() <= 1 ? 0 : -1;
            case "reals" ->
                type -> type.rank() > 1 || type.equals(Type.VOID) ? -1 : type.base() == Type.Base.INT ? 1 : 0;
            case "vectors" -> type -> type.base().rank() == 1 && type.arrayRank() <= 1 ? 0 : -1;
            default -> {
                Type wanted = type(text);
                yield type -> wanted.equals(type) ? 0 : wanted.isAssignableFrom(type) ? 1 : -1;
            }
        };
    }
}
