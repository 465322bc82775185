package io.zhat.report;

import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.Samples;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** A row of the table of chains. A number that the sampler does not report is NaN. */
record ChainRow(ChainHealth health, double stepSize, double leapfrogs) implements Serializable {
    /** More would not be read. The warnings name the chains that are in trouble, whichever they are. */
    private static final int MOST = 64;

    /** Returns a row for each of the first chains, or none for draws that are no chains. */
    static List<ChainRow> of(Draws draws) {
        List<String> names = draws.layout().sampler();
        if (!draws.areChains() || draws.areWeighted() || !names.contains(DrawsLayout.LOG_DENSITY)) {
            return List.of();
        }
        double[][][] columns = draws.columns(0, names.size());
        int length = draws.lengths()[0];
        List<ChainRow> rows = new ArrayList<>();
        while (rows.size() < Math.min(MOST, draws.stored().chains())) {
            Map<String, double[]> own = new HashMap<>();
            names.forEach(name -> own.put(name, columns[own.size()][rows.size()]));
            ToDoubleFunction<String> mean = name -> Samples.mean(own.getOrDefault(name, new double[0]));
            rows.add(new ChainRow(
                    ChainHealth.of(length, own, draws.maxDepth()),
                    mean.applyAsDouble("stepsize__"),
                    mean.applyAsDouble("n_leapfrog__")));
        }
        return rows;
    }
}
