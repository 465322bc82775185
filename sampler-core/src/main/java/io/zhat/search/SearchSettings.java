package io.zhat.search;

import io.zhat.model.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What the user can say about the search for mass.
 *
 * @param effort multiplies its size
 * @param hints values of some or all parameters, by name, near which mass may lie
 * @param foldsSymmetries whether the result may describe one labelling in place of all
 */
public record SearchSettings(double effort, List<Map<String, double[]>> hints, boolean foldsSymmetries)
        implements Serializable {
    public static final SearchSettings DEFAULT = new SearchSettings(1, List.of(), true);

    /** Beyond this, a round would have more tasks than a driver can hold the results of. */
    private static final int MOST_EFFORT = 1000;

    public SearchSettings {
        if (!(effort > 0 && effort <= MOST_EFFORT)) {
            throw new BadInputException("the effort must be above 0 and at most " + MOST_EFFORT + ", not " + effort);
        }
        hints = List.copyOf(hints);
    }

    public SearchSettings withEffort(double multiple) {
        return new SearchSettings(multiple, hints, foldsSymmetries);
    }

    public SearchSettings withHints(List<Map<String, double[]>> values) {
        return new SearchSettings(effort, values, foldsSymmetries);
    }

    public SearchSettings withoutFolding() {
        return new SearchSettings(effort, hints, false);
    }
}
