package io.zhat.stan.library.container;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Spells out families of declarations, in which {@code $} stands for each of several types. */
public final class Declarations {
    private Declarations() {}

    /** For a vector and a row vector. */
    public static String vectors(String pattern) {
        return each(pattern, "vector", "row_vector");
    }

    /** For a vector, a row vector and a matrix. */
    public static String matrices(String pattern) {
        return each(pattern, "vector", "row_vector", "matrix");
    }

    /** For a vector, a row vector and an array of reals. */
    public static String sequences(String pattern) {
        return each(pattern, "vector", "row_vector", "array[] real");
    }

    /** For a matrix too. */
    public static String containers(String pattern) {
        return each(pattern, "vector", "row_vector", "array[] real", "matrix");
    }

    public static String each(String pattern, String... replacements) {
        return Arrays.stream(replacements)
                .map(replacement -> pattern.replace("$", replacement))
                .collect(Collectors.joining("; "));
    }
}
