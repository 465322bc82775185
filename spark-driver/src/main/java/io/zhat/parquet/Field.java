package io.zhat.parquet;

import io.zhat.draws.DrawsLayout;
import io.zhat.model.Variable;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.ListType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/**
 * One Parquet column: a number, or lists of numbers nested as deep as the variable's rank. Nothing is null and every
 * row has the same shape, so the values of a page are a plain array in which any element can be found by its position.
 *
 * @param offset where its elements start in a row that begins with the chain and the draw
 * @param narrow whether the values are 32-bit integers and not doubles
 */
record Field(String name, List<Integer> shape, int offset, boolean narrow) {

    private static final Set<String> COUNTS = Set.of("treedepth__", "n_leapfrog__", "divergent__");

    static List<Field> of(DrawsLayout layout) {
        List<Field> fields = new ArrayList<>();
        fields.add(new Field("chain", List.of(), 0, true));
        fields.add(new Field("draw", List.of(), 1, true));
        for (String name : layout.sampler()) {
            fields.add(new Field(name, List.of(), fields.size(), COUNTS.contains(name)));
        }
        Set<String> taken = new HashSet<>();
        fields.forEach(field -> taken.add(field.name));
        int offset = fields.size();
        for (Variable variable : layout.variables()) {
            // SQL engines ignore case, and refuse a file that has both sigma and Sigma.
            String name = variable.name();
            while (!taken.add(name.toLowerCase(Locale.ROOT))) {
                name += "_";
            }
            fields.add(new Field(name, variable.shape(), offset, false));
            offset += variable.size();
        }
        return fields;
    }

    int size() {
        return shape.stream().reduce(1, Math::multiplyExact);
    }

    int valueBytes() {
        return narrow ? Integer.BYTES : Double.BYTES;
    }

    Type type() {
        return narrow ? Type.INT32 : Type.DOUBLE;
    }

    /** Returns the field's part of the schema, depth first, with lists in the format's three levels. */
    List<SchemaElement> schema() {
        List<SchemaElement> elements = new ArrayList<>();
        List<String> path = path();
        for (int axis = 0; axis < shape.size(); axis++) {
            elements.add(new SchemaElement(path.get(2 * axis))
                    .setRepetition_type(FieldRepetitionType.REQUIRED)
                    .setConverted_type(ConvertedType.LIST)
                    .setLogicalType(LogicalType.LIST(new ListType()))
                    .setNum_children(1));
            elements.add(new SchemaElement("list")
                    .setRepetition_type(FieldRepetitionType.REPEATED)
                    .setNum_children(1));
        }
        elements.add(new SchemaElement(path.get(path.size() - 1))
                .setRepetition_type(FieldRepetitionType.REQUIRED)
                .setType(type()));
        return elements;
    }

    List<String> path() {
        List<String> path = new ArrayList<>(List.of(name));
        shape.forEach(extent -> path.addAll(List.of("list", "element")));
        return path;
    }

    /** Returns the number of axes before the first empty one, which is the definition level of every entry. */
    int definedAxes() {
        return shape.contains(0) ? shape.indexOf(0) : shape.size();
    }

    /** Returns the number of entries in a row, where an empty list counts as one. */
    int entries() {
        return shape.subList(0, definedAxes()).stream().reduce(1, Math::multiplyExact);
    }

    /** Returns the repetition levels of one row as runs. The levels of many rows are these bytes again and again. */
    byte[] repetitionLevels() {
        ByteArrayOutputStream runs = new ByteArrayOutputStream();
        writeRun(runs, 1, 0);
        writeRestOfList(runs, 0);
        return runs.toByteArray();
    }

    private void writeRestOfList(ByteArrayOutputStream runs, int axis) {
        if (axis == definedAxes() - 1) {
            writeRun(runs, shape.get(axis) - 1, axis + 1);
        } else if (axis < definedAxes()) {
            for (int item = 0; item < shape.get(axis); item++) {
                writeRun(runs, item == 0 ? 0 : 1, axis + 1);
                writeRestOfList(runs, axis + 1);
            }
        }
    }

    /** Appends a run of Parquet's hybrid encoding: twice its length as a varint, then the level. */
    static void writeRun(ByteArrayOutputStream runs, long length, int level) {
        if (length == 0) {
            return;
        }
        long header = 2 * length;
        for (; header > 0x7F; header >>>= 7) {
            runs.write((int) (header & 0x7F) | 0x80);
        }
        runs.write((int) header);
        runs.write(level);
    }
}
