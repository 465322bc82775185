package io.zhat.table;

import java.io.Serializable;
import java.util.List;
import java.util.function.BiFunction;

/** The sheets of a run, in order. Functions go to them, and only results come back. */
public interface Sheets<R extends Serializable> {
    /** A function of a sheet and its index. */
    @FunctionalInterface
    interface SheetFunction<R extends Serializable, S> extends Serializable {
        S apply(int index, Sheet<R> sheet);
    }

    /** Makes, for one thread, a function of a column's index and its values by [sheet][draw]. */
    @FunctionalInterface
    interface ColumnWork<S> extends Serializable {
        BiFunction<Integer, double[][], S> start();
    }

    <S extends Serializable> List<S> eachSheet(SheetFunction<R, S> function);

    /** Returns a result for each column from {@code from} up to {@code to}. */
    <S extends Serializable> List<S> eachColumn(int from, int to, ColumnWork<S> work);

    /** Returns new sheets, which are kept where these are. */
    <Q extends Serializable> Sheets<Q> derive(SheetFunction<R, Sheet<Q>> function);

    default List<R> notes() {
        return eachSheet((index, sheet) -> sheet.note());
    }

    /** Brings one column here, as [sheet][draw]. */
    default double[][] column(int column) {
        return this.<double[]>eachSheet((index, sheet) -> sheet.columns()[column])
                .toArray(double[][]::new);
    }
}
