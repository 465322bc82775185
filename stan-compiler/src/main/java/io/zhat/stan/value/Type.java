package io.zhat.stan.value;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Stan type without sizes or constraints: {@code array[,] vector} has the base {@code VECTOR} and 2 array axes.
 *
 * @param fields those of a tuple, and otherwise empty
 */
public record Type(Base base, int arrayRank, List<Type> fields) {
    public static final Type INT = new Type(Base.INT, 0);
    public static final Type REAL = new Type(Base.REAL, 0);
    public static final Type VECTOR = new Type(Base.VECTOR, 0);
    public static final Type ROW_VECTOR = new Type(Base.ROW_VECTOR, 0);
    public static final Type MATRIX = new Type(Base.MATRIX, 0);
    public static final Type COMPLEX = new Type(Base.COMPLEX, 0);
    public static final Type VOID = new Type(Base.VOID, 0);

    /** What an array finally holds. */
    public enum Base {
        INT(0),
        REAL(0),
        VECTOR(1),
        ROW_VECTOR(1),
        MATRIX(2),
        COMPLEX(0),
        COMPLEX_VECTOR(1),
        COMPLEX_ROW_VECTOR(1),
        COMPLEX_MATRIX(2),
        TUPLE(0),
        VOID(0);

        private final int rank;

        Base(int rank) {
            this.rank = rank;
        }

        public int rank() {
            return rank;
        }

        /** Returns the base of the real part. */
        Base real() {
            return switch (this) {
                case COMPLEX -> REAL;
                case COMPLEX_VECTOR -> VECTOR;
                case COMPLEX_ROW_VECTOR -> ROW_VECTOR;
                case COMPLEX_MATRIX -> MATRIX;
                case INT, REAL, VECTOR, ROW_VECTOR, MATRIX, TUPLE, VOID -> this;
            };
        }

        Base complex() {
            return switch (this) {
                case INT, REAL -> COMPLEX;
                case VECTOR -> COMPLEX_VECTOR;
                case ROW_VECTOR -> COMPLEX_ROW_VECTOR;
                case MATRIX -> COMPLEX_MATRIX;
                case COMPLEX, COMPLEX_VECTOR, COMPLEX_ROW_VECTOR, COMPLEX_MATRIX, TUPLE, VOID -> this;
            };
        }
    }

    public Type {
        fields = List.copyOf(fields);
    }

    public Type(Base base, int arrayRank) {
        this(base, arrayRank, List.of());
    }

    public static Type tuple(List<Type> fields) {
        return new Type(Base.TUPLE, 0, fields);
    }

    /** Returns the name of one part of all the items along some axes, such as {@code x[,].2} or {@code z[].real}. */
    public static String partName(String name, int axes, String part) {
        return name + (axes == 0 ? "" : "[" + ",".repeat(axes - 1) + "]") + "." + part;
    }

    /** Returns the number of axes, those of a vector or matrix included. Those of a tuple's fields do not count. */
    public int rank() {
        return arrayRank + base.rank();
    }

    /** Returns whether this is an int or a real. */
    public boolean isScalar() {
        return equals(INT) || equals(REAL);
    }

    /** Returns whether this is an int, a real or any container of them, so that its values have no parts. */
    public boolean isReal() {
        return !isComplex() && !isTuple() && base != Base.VOID;
    }

    /** Returns whether this is a complex number or any container of them. */
    public boolean isComplex() {
        return base.real() != base;
    }

    /** Returns whether this is a tuple or an array of them. */
    public boolean isTuple() {
        return base == Base.TUPLE;
    }

    /** Returns the types of a value's {@link Value#parts}, each of which has this type's axes first. */
    public List<Type> parts() {
        return isComplex()
                ? List.of(realPart(), realPart())
                : fields.stream().map(field -> field.array(arrayRank)).toList();
    }

    /** Returns the types of a value's {@link Value#leaves}. */
    public List<Type> leaves() {
        return parts().isEmpty()
                ? List.of(this)
                : parts().stream().flatMap(part -> part.leaves().stream()).toList();
    }

    /** Returns the type with {@code axes} more array axes, or fewer if that is negative. */
    public Type array(int axes) {
        return new Type(base, arrayRank + axes, fields);
    }

    /** Returns the type with reals in place of integers. */
    public Type promoted() {
        return base == Base.INT ? new Type(Base.REAL, arrayRank) : this;
    }

    /** Returns the type with complex numbers in place of integers and reals. */
    public Type complex() {
        return new Type(base.complex(), arrayRank, fields);
    }

    /** Returns the type with reals in place of complex numbers. */
    public Type realPart() {
        return new Type(base.real(), arrayRank, fields);
    }

    public boolean isAssignableFrom(Type other) {
        return promotionsFrom(other) >= 0;
    }

    /** Returns the number of steps along int, real, complex that lead from {@code other} to this, or -1 if none do. */
    public int promotionsFrom(Type other) {
        if (arrayRank != other.arrayRank
                || base.complex() != other.base.complex()
                || fields.size() != other.fields.size()) {
            return -1;
        }
        int steps = level() - other.level();
        for (int i = 0; i < fields.size() && steps >= 0; i++) {
            int more = fields.get(i).promotionsFrom(other.fields.get(i));
            steps = more < 0 ? -1 : steps + more;
        }
        return Math.max(steps, -1);
    }

    /** Returns the narrowest type to which both can be assigned, or null if there is none. */
    public @Nullable Type commonWith(Type other) {
        if (!isTuple() || arrayRank != other.arrayRank || fields.size() != other.fields.size()) {
            return isAssignableFrom(other) ? this : other.isAssignableFrom(this) ? other : null;
        }
        List<Type> common = IntStream.range(0, fields.size())
                .mapToObj(i -> fields.get(i).commonWith(other.fields.get(i)))
                .filter(Objects::nonNull)
                .toList();
        return common.size() == fields.size() ? new Type(base, arrayRank, common) : null;
    }

    private int level() {
        return base == Base.INT ? 0 : isComplex() ? 2 : 1;
    }

    @Override
    public String toString() {
        String element = base.name().toLowerCase(Locale.ROOT);
        if (isTuple()) {
            element += fields.stream()
                    .map(Type::toString)
                    .collect(Collectors.joining(", ", "(", fields.size() == 1 ? ",)" : ")"));
        }
        return arrayRank == 0 ? element : "array[" + ",".repeat(arrayRank - 1) + "] " + element;
    }
}
