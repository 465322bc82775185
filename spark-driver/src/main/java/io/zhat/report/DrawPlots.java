package io.zhat.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.diagnostics.Summary;
import io.zhat.draws.ColumnJobs;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.model.Variable;
import io.zhat.stan.data.Labels;
import io.zhat.store.Json;
import io.zhat.summary.Selection;
import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The page's part on draws. It is computed where they are, and its size has a bound whatever their number. */
final class DrawPlots {
    private static final int MOST_SKETCHES = 500;
    /** About 4 MB of the page. */
    private static final int PICKED_VALUES = 750_000;

    private static final int MOST_PICKS = 4000;
    /** Sketching costs about what summarising does, so with millions of draws fewer variables get plots. */
    static final long SKETCHED_VALUES = 20_000_000;

    private static final int FEWEST_SKETCHES = 12;

    private DrawPlots() {}

    private record Overview(Picks picks, @Nullable Energy energy, List<ChainRow> chains) implements Serializable {}

    /** Takes the summaries of the page's table, and plots some or all of those that vary and were stored. */
    static ObjectNode of(Draws draws, List<Summary> summaries, Labels labels, Runner runner) {
        Map<String, Integer> columnOf = columnsByName(draws.layout(), summaries);
        List<Summary> candidates = summaries.stream()
                .filter(s -> s.sd() != 0 && columnOf.containsKey(s.name()))
                .toList();
        int room = (int) Math.max(FEWEST_SKETCHES, Math.min(MOST_SKETCHES, SKETCHED_VALUES / draws.count()));
        TreeMap<Integer, Summary> chosen = new TreeMap<>();
        Arrays.stream(Selection.of(candidates, room))
                .mapToObj(candidates::get)
                .forEach(s -> chosen.put(columnOf.get(s.name()), s));

        int pickRoom = Math.min(MOST_PICKS, PICKED_VALUES / Math.max(1, chosen.size()));
        Overview overview = ColumnJobs.once(
                runner,
                "choose draws to plot",
                draws,
                near -> new Overview(new Picks(near, pickRoom), Energy.of(near).orElse(null), ChainRow.of(near)));
        int[] columns = chosen.keySet().stream().mapToInt(Integer::intValue).toArray();
        List<Sketch> sketches = ColumnJobs.map(runner, "plot", draws, columns, near -> {
            Sketch.Maker maker = new Sketch.Maker(near, overview.picks);
            return (column, chains) -> maker.sketch(Objects.requireNonNull(chosen.get(column)), chains);
        });
        return Json.object()
                .put("chains", draws.stored().chains())
                .put("count", draws.count())
                .put("weighted", draws.areWeighted())
                .put("markov", draws.areChains() && !draws.areWeighted())
                .put("divergent_draws", overview.picks.divergentDraws())
                .putPOJO("picks", overview.picks.describe())
                .putPOJO("energy", overview.energy)
                .putPOJO("chain_rows", overview.chains)
                .putPOJO(
                        "names",
                        sketches.stream()
                                .map(sketch -> labels.applyTo(sketch.name()))
                                .toList())
                .putPOJO("sketches", sketches);
    }

    private static Map<String, Integer> columnsByName(DrawsLayout layout, List<Summary> summaries) {
        Set<String> wanted = summaries.stream().map(Summary::name).collect(Collectors.toSet());
        Map<String, Integer> columns = new HashMap<>();
        int column = layout.sampler().size();
        for (Variable variable : layout.variables()) {
            for (int element = 0, size = variable.size(); element < size; element++, column++) {
                String name = variable.elementName(element);
                if (wanted.contains(name)) {
                    columns.put(name, column);
                }
            }
        }
        return columns;
    }
}
