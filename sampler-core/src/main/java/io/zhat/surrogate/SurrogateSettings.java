package io.zhat.surrogate;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.task.CountingDensity;
import java.util.List;
import java.util.Map;

/**
 * What a surrogate is fitted for.
 *
 * @param inits where the first searches start, as {@link Model#unconstrain} takes them
 * @param effort multiplies the number of searches
 * @param forMode whether the mode of the declared parameters and its curvature are results, and so must be exact
 */
public record SurrogateSettings(List<Map<String, double[]>> inits, long seed, double effort, boolean forMode) {
    Density densityOf(Model model) {
        return new CountingDensity(forMode ? model.newDensityWithoutJacobian() : model.newDensity());
    }
}
