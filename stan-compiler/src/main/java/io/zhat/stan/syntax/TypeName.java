package io.zhat.stan.syntax;

import io.zhat.stan.tree.Constraint;
import io.zhat.stan.value.Type;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the word for a type means. */
record TypeName(Type.Base base, Constraint.Kind kind) {
    private static final Map<String, TypeName> BY_WORD = gather();

    static @Nullable TypeName of(String word) {
        return BY_WORD.get(word);
    }

    static Set<String> words() {
        return BY_WORD.keySet();
    }

    /** Returns whether one size may serve for both the rows and the columns. */
    boolean takesOneSize() {
        return base.rank() == 1 || isSquare() || kind == Constraint.Kind.CHOLESKY_FACTOR_COV;
    }

    boolean takesTwoSizes() {
        return base.rank() == 2 && !isSquare();
    }

    private boolean isSquare() {
        return kind == Constraint.Kind.CORR_MATRIX
                || kind == Constraint.Kind.COV_MATRIX
                || kind == Constraint.Kind.CHOLESKY_FACTOR_CORR;
    }

    private static Map<String, TypeName> gather() {
        Map<String, TypeName> names = new HashMap<>();
        for (Type.Base base : EnumSet.complementOf(EnumSet.of(Type.Base.TUPLE, Type.Base.VOID))) {
            names.put(base.name().toLowerCase(Locale.ROOT), new TypeName(base, Constraint.Kind.ELEMENTWISE));
        }
        for (Constraint.Kind kind : EnumSet.complementOf(EnumSet.of(Constraint.Kind.ELEMENTWISE))) {
            String word = kind.name().toLowerCase(Locale.ROOT);
            boolean matrix = word.endsWith("matrix") || word.startsWith("cholesky");
            names.put(word, new TypeName(matrix ? Type.Base.MATRIX : Type.Base.VECTOR, kind));
        }
        return Map.copyOf(names);
    }
}
