package io.zhat.table;

import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the columns of a sheet hold: the sampler's own values, then the elements of the variables that are kept. */
public final class Columns implements Serializable {
    private static final long serialVersionUID = 1L;

    public static final String LOG_WEIGHT = "log_weight";

    private final ArrayList<String> sampler;
    private final ArrayList<Variable> variables = new ArrayList<>();
    private final ArrayList<String> names;

    /** For each kept element, its place among all of the model's values. */
    private final int[] sources;

    /** Keeps the variables named in {@code keep}, or all if that is empty. */
    public Columns(List<String> sampler, List<Variable> all, List<String> keep) {
        List<String> known = all.stream().map(Variable::name).toList();
        for (String name : keep) {
            if (!known.contains(name)) {
                throw new BadInputException("cannot keep \"" + name + "\": the model has " + String.join(", ", known));
            }
        }
        this.sampler = new ArrayList<>(sampler);
        names = new ArrayList<>(sampler);
        IntStream.Builder kept = IntStream.builder();
        int offset = 0;
        for (Variable variable : all) {
            if (keep.isEmpty() || keep.contains(variable.name())) {
                variables.add(variable);
                for (int i = 0; i < variable.size(); i++) {
                    names.add(variable.elementName(i));
                    kept.add(offset + i);
                }
            }
            offset += variable.size();
        }
        sources = kept.build().toArray();
    }

    public List<String> sampler() {
        return Collections.unmodifiableList(sampler);
    }

    public List<Variable> variables() {
        return Collections.unmodifiableList(variables);
    }

    public int width() {
        return names.size();
    }

    public String name(int column) {
        return names.get(column);
    }

    /** Returns the column of an element such as {@code beta[2]}, or of one of the sampler's values. */
    public int find(String name) {
        int column = names.lastIndexOf(name);
        if (column < 0) {
            String known = variables.stream()
                    .filter(variable -> variable.size() > 0)
                    .map(variable -> variable.elementName(0)
                            + (variable.size() > 1 ? " to " + variable.elementName(variable.size() - 1) : ""))
                    .collect(Collectors.joining(", "));
            throw new BadInputException("the draws have no \"" + name + "\"; they have " + known);
        }
        return column;
    }

    /** Starts a sheet with room for {@code expected} draws. It grows if there are more. */
    public Writer writer(int expected) {
        return new Writer(expected);
    }

    /** Collects the draws of one sheet. */
    public final class Writer {
        private final double[][] columns;
        private int capacity;
        private int rows;

        private Writer(int capacity) {
            this.capacity = capacity;
            columns = new double[width()][capacity];
        }

        /** Adds a draw, of which {@code values} are all the model's, kept or not. */
        public void add(double[] samplerValues, double[] values) {
            if (rows == capacity) {
                resize(2 * capacity + 16);
            }
            int own = sampler.size();
            for (int i = 0; i < columns.length; i++) {
                columns[i][rows] = i < own ? samplerValues[i] : values[sources[i - own]];
            }
            rows++;
        }

        public <R extends Serializable> Sheet<R> finish(R note) {
            if (rows < capacity) {
                resize(rows);
            }
            return new Sheet<>(note, rows, columns);
        }

        private void resize(int size) {
            capacity = size;
            Arrays.setAll(columns, i -> Arrays.copyOf(columns[i], size));
        }
    }
}
