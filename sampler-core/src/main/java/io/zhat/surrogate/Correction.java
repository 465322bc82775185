package io.zhat.surrogate;

import io.zhat.importance.LogSpace;
import io.zhat.model.Density;
import io.zhat.rows.RowModel;
import io.zhat.rows.SummedModel;
import java.util.Arrays;
import java.util.function.BiFunction;

/** The exact log density less a surrogate's, at many points in one pass. For one thread. */
public final class Correction {
    private final int features;
    private final RowModel.FeatureMap map;
    private final Density surrogate;

    public Correction(SummedModel model) {
        features = model.model().features();
        map = model.model().newFeatureMap();
        surrogate = model.likelihood().newDensity();
    }

    /**
     * Returns the differences, of which that of a point that the rows reject is minus infinity.
     *
     * @param sums as {@link io.zhat.rows.Passes#sums}
     */
    public double[] logRatios(double[][] points, BiFunction<double[][], Boolean, double[][]> sums) {
        double[][] seen = new double[points.length][features];
        double[] ratios = new double[points.length];
        Arrays.setAll(ratios, i -> map.forward(points[i], seen[i]) ? -surrogate.logDensity(seen[i]) : Double.NaN);
        double[][] exact = sums.apply(seen, false);
        Arrays.setAll(ratios, i -> Double.isFinite(ratios[i] + exact[i][0]) ? ratios[i] + exact[i][0] : LogSpace.ZERO);
        return ratios;
    }
}
