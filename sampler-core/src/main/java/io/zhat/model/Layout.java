package io.zhat.model;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Where each named parameter lies among the coordinates, and its bounds. */
final class Layout implements Serializable {
    private static final long serialVersionUID = 1L;

    record Slot(Variable variable, int offset, int size) implements Serializable {}

    private final LinkedHashMap<String, Slot> slots = new LinkedHashMap<>();
    private final String[] names;
    private final Bounds[] bounds;

    Layout(Map<Variable, Bounds> parameters) {
        int size = Variable.sizeOf(parameters.keySet());
        names = new String[size];
        bounds = new Bounds[size];
        int next = 0;
        for (Map.Entry<Variable, Bounds> parameter : parameters.entrySet()) {
            Variable variable = parameter.getKey();
            slots.put(variable.name(), new Slot(variable, next, variable.size()));
            for (int i = 0; i < variable.size(); i++, next++) {
                names[next] = variable.elementName(i);
                bounds[next] = parameter.getValue();
            }
        }
    }

    int size() {
        return bounds.length;
    }

    List<Variable> variables() {
        return slots.values().stream().map(Slot::variable).toList();
    }

    String name(int coordinate) {
        return names[coordinate];
    }

    Bounds bounds(int coordinate) {
        return bounds[coordinate];
    }

    Slot slot(String name) {
        Slot slot = slots.get(name);
        if (slot == null) {
            throw new BadInputException(
                    "the model has no parameter \"" + name + "\"; it has " + String.join(", ", slots.keySet()));
        }
        return slot;
    }

    int scalar(String name) {
        Slot slot = slot(name);
        if (slot.size() != 1) {
            throw new BadInputException(name + " is a vector of " + slot.size() + " elements: give an index");
        }
        return slot.offset();
    }

    int element(String name, int index) {
        Slot slot = slot(name);
        if (index < 0 || index >= slot.size()) {
            throw new BadInputException(name + " has indexes 0 to " + (slot.size() - 1) + ", not " + index);
        }
        return slot.offset() + index;
    }

    /** Returns false if rounding has put a value on its bound, where the user's functions need not be defined. */
    boolean constrain(double[] point, double[] values) {
        boolean inside = true;
        for (int i = 0; i < bounds.length; i++) {
            values[i] = bounds[i].constrain(point[i]);
            inside &= bounds[i].contains(values[i]);
        }
        return inside;
    }

    double unconstrain(int coordinate, double value) {
        Bounds range = bounds[coordinate];
        if (!range.contains(value)) {
            throw new BadInputException(names[coordinate] + " is " + value + ", but must lie between " + range.lower()
                    + " and " + range.upper());
        }
        return range.unconstrain(value);
    }
}
