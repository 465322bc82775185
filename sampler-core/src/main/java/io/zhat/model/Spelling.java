package io.zhat.model;

import io.zhat.Internal;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Suggestions for a misspelt name. */
@Internal
public final class Spelling {
    private static final int LONGEST_NAME = 100;

    private Spelling() {}

    /** Returns {@code "; did you mean x?"} for the nearest candidate, or nothing if none is near. */
    public static String suggest(String name, Collection<String> candidates) {
        int allowed = name.length() < 2 ? 0 : name.length() < 5 ? 1 : name.length() < 12 ? 2 : 3;
        return candidates.stream()
                .filter(candidate ->
                        name.length() <= LONGEST_NAME && Math.abs(candidate.length() - name.length()) <= allowed)
                .filter(candidate -> !candidate.equals(name) && distance(name, candidate) <= allowed)
                .min(Comparator.<String>comparingInt(candidate -> distance(name, candidate))
                        .thenComparing(Comparator.naturalOrder()))
                .map(nearest -> "; did you mean " + nearest + "?")
                .orElse("");
    }

    /** Counts insertions, deletions, changes and swaps of neighbours. Letter case is free. */
    private static int distance(String first, String second) {
        char[] a = first.toLowerCase(Locale.ROOT).toCharArray();
        char[] b = second.toLowerCase(Locale.ROOT).toCharArray();
        int[][] edits = new int[a.length + 1][b.length + 1];
        for (int i = 0; i <= a.length; i++) {
            for (int j = 0; j <= b.length; j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int change = edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i][j] = Math.min(change, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length][b.length];
    }
}
