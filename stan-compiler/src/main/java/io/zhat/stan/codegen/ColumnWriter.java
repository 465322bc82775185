package io.zhat.stan.codegen;

import io.zhat.simd.Simd;
import io.zhat.stan.runtime.StripProgram.Address;
import io.zhat.stan.runtime.StripProgram.Space;
import io.zhat.stan.runtime.StripRoutines;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the two halves of a regression's work for several columns of data at a time: X b, and X' r. */
final class ColumnWriter {
    /** A column of data times a number that all rows share. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Scaled(double[] column, Address scale) {}

    private record Dot(Scaled term, Address out) {}

    private final StripAssembler assembler;
    private final Map<Address, List<Dot>> dotsWithStrip = new LinkedHashMap<>();

    ColumnWriter(StripAssembler assembler) {
        this.assembler = assembler;
    }

    /** Writes {@code addend} plus some columns, whose number is a multiple of {@link Simd#COLUMNS}, to {@code out}. */
    Address add(List<Scaled> terms, Address addend, Address out) {
        Address sum = addend;
        for (int from = 0; from < terms.size(); from += Simd.COLUMNS) {
            List<Scaled> group = terms.subList(from, from + Simd.COLUMNS);
            sum = assembler.padded(
                    StripRoutines.addColumns(columns(group)),
                    from + Simd.COLUMNS == terms.size() ? out : assembler.temporary(),
                    assembler.table(group.get(0).column()),
                    assembler.sideBySide(group.stream().map(Scaled::scale).toList()),
                    sum);
        }
        return sum;
    }

    /** Adds the dot product of a column and a strip to {@code out}, once {@link #flush} is called. */
    void dot(Scaled term, Address strip, Address out) {
        dotsWithStrip.computeIfAbsent(strip, unused -> new ArrayList<>()).add(new Dot(term, out));
    }

    void flush() {
        dotsWithStrip.forEach((strip, dots) -> {
            int grouped = dots.size() - dots.size() % Simd.COLUMNS;
            for (int from = 0; from < grouped; from += Simd.COLUMNS) {
                writeGroup(strip, dots.subList(from, from + Simd.COLUMNS));
            }
            for (Dot dot : dots.subList(grouped, dots.size())) {
                assembler.exact(
                        StripRoutines.DOT,
                        dot.out(),
                        assembler.table(dot.term().column()),
                        strip,
                        dot.term().scale());
            }
        });
    }

    private void writeGroup(Address strip, List<Dot> dots) {
        double[][] columns = columns(dots.stream().map(Dot::term).toList());
        Address sums = assembler.exact(
                StripRoutines.dotColumns(columns),
                assembler.scalars(Simd.COLUMNS * Simd.BLOCK),
                assembler.table(columns[0]),
                strip);
        for (int k = 0; k < dots.size(); k++) {
            Address sum = new Address(Space.SCALARS, sums.index() + k, false);
            assembler.exact(
                    StripRoutines.ADD_PRODUCT,
                    dots.get(k).out(),
                    sum,
                    dots.get(k).term().scale());
        }
    }

    private static double[][] columns(List<Scaled> terms) {
        return terms.stream().map(Scaled::column).toArray(double[][]::new);
    }
}
