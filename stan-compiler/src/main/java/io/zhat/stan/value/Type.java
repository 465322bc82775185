package io.zhat.stan.value;

import java.util.Locale;

/** A Stan type without sizes or constraints: {@code array[,] vector} has the base {@code VECTOR} and 2 array axes. */
public record Type(Base base, int arrayRank) {
    public static final Type INT = new Type(Base.INT, 0);
    public static final Type REAL = new Type(Base.REAL, 0);
    public static final Type VECTOR = new Type(Base.VECTOR, 0);
    public static final Type ROW_VECTOR = new Type(Base.ROW_VECTOR, 0);
    public static final Type MATRIX = new Type(Base.MATRIX, 0);
    public static final Type VOID = new Type(Base.VOID, 0);

    /** What an array finally holds. */
    public enum Base {
        INT(0),
        REAL(0),
        VECTOR(1),
        ROW_VECTOR(1),
        MATRIX(2),
        VOID(0);

        private final int rank;

        Base(int rank) {
            this.rank = rank;
        }

        public int rank() {
            return rank;
        }
    }

    /** Returns the number of axes, those of a vector or matrix included. */
    public int rank() {
        return arrayRank + base.rank();
    }

    public boolean isScalar() {
        return equals(INT) || equals(REAL);
    }

    /** Returns the type with {@code axes} more array axes, or fewer if that is negative. */
    public Type array(int axes) {
        return new Type(base, arrayRank + axes);
    }

    /** Returns the type with reals in place of integers. */
    public Type promoted() {
        return base == Base.INT ? new Type(Base.REAL, arrayRank) : this;
    }

    public boolean isAssignableFrom(Type other) {
        return equals(other) || equals(other.promoted());
    }

    @Override
    public String toString() {
        String element = base.name().toLowerCase(Locale.ROOT);
        return arrayRank == 0 ? element : "array[" + ",".repeat(arrayRank - 1) + "] " + element;
    }
}
