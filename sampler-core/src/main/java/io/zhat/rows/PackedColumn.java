package io.zhat.rows;

import java.io.Serializable;
import java.util.Arrays;

/** The numbers of one column of a block. Counts, groups and rounded measurements repeat, and take a byte or two each. */
abstract sealed class PackedColumn implements Serializable {
    private static final long serialVersionUID = 1L;

    /** With more distinct values than one in this many, codes and their table save too little. */
    private static final int REPEATS = 8;

    abstract void read(int from, int count, double[] out, int offset);

    static PackedColumn of(double[] values, int size) {
        int limit = Math.min(size / REPEATS, Character.MAX_VALUE);
        double[] distinct = new double[limit];
        char[] codes = new char[size];
        // Open addressing, at most half full. A slot holds a code plus 1.
        int bits = Integer.SIZE + 1 - Integer.numberOfLeadingZeros(limit);
        int[] slots = new int[1 << bits];
        int count = 0;
        for (int i = 0; i < size; i++) {
            long key = Double.doubleToRawLongBits(values[i]);
            int slot = (int) (((key ^ (key >>> 32)) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - bits));
            while (slots[slot] != 0 && Double.doubleToRawLongBits(distinct[slots[slot] - 1]) != key) {
                slot = (slot + 1) & (slots.length - 1);
            }
            if (slots[slot] == 0) {
                if (count == limit) {
                    boolean single = Arrays.stream(values, 0, size).allMatch(x -> x == (float) x);
                    return single ? new Floats(values, size) : new Doubles(values, size);
                }
                distinct[count] = values[i];
                slots[slot] = ++count;
            }
            codes[i] = (char) (slots[slot] - 1);
        }
        double[] table = Arrays.copyOf(distinct, count);
        return count <= 1 << Byte.SIZE ? new ByteCodes(table, codes) : new CharCodes(table, codes);
    }

    private static final class Doubles extends PackedColumn {
        private static final long serialVersionUID = 1L;
        private final double[] values;

        Doubles(double[] given, int size) {
            values = Arrays.copyOf(given, size);
        }

        @Override
        void read(int from, int count, double[] out, int offset) {
            System.arraycopy(values, from, out, offset, count);
        }
    }

    private static final class Floats extends PackedColumn {
        private static final long serialVersionUID = 1L;
        private final float[] values;

        Floats(double[] given, int size) {
            values = new float[size];
            for (int i = 0; i < size; i++) {
                values[i] = (float) given[i];
            }
        }

        @Override
        void read(int from, int count, double[] out, int offset) {
            for (int i = 0; i < count; i++) {
                out[offset + i] = values[from + i];
            }
        }
    }

    private static final class CharCodes extends PackedColumn {
        private static final long serialVersionUID = 1L;
        private final double[] table;
        private final char[] codes;

        CharCodes(double[] table, char[] codes) {
            this.table = table;
            this.codes = codes;
        }

        @Override
        void read(int from, int count, double[] out, int offset) {
            for (int i = 0; i < count; i++) {
                out[offset + i] = table[codes[from + i]];
            }
        }
    }

    private static final class ByteCodes extends PackedColumn {
        private static final long serialVersionUID = 1L;
        private final double[] table;
        private final byte[] codes;

        ByteCodes(double[] table, char[] wide) {
            this.table = table;
            codes = new byte[wide.length];
            for (int i = 0; i < wide.length; i++) {
                codes[i] = (byte) wide[i];
            }
        }

        @Override
        void read(int from, int count, double[] out, int offset) {
            for (int i = 0; i < count; i++) {
                out[offset + i] = table[Byte.toUnsignedInt(codes[from + i])];
            }
        }
    }
}
