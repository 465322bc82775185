package io.zhat.methods;

import io.zhat.diagnostics.Samples;
import io.zhat.draws.ColumnJobs;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Resampling;
import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import io.zhat.spec.StartingValues;
import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Starting values that are draws of an earlier run. */
public final class StartsFromDraws {
    /** A run's record holds every start. More chains than this take turns at them, and soon part. */
    private static final int MOST = 8;

    private record Place(int chain, int draw) implements Serializable {}

    private StartsFromDraws() {}

    /** Returns the last draw of each of the first chains, or one draw by weight from each of the first batches. */
    public static List<StartingValues> of(String source, Draws draws, Runner runner) {
        DrawsLayout layout = draws.layout();
        List<Variable> parameters = Variable.parametersOf(layout.variables());
        if (Variable.sizeOf(parameters) == 0) {
            throw new BadInputException(source + " has no draws of parameters to start from");
        }
        int[] columns = parameters.stream()
                .flatMapToInt(parameter -> {
                    int first = layout.find(parameter.name()).orElseThrow();
                    return IntStream.range(first, first + parameter.size());
                })
                .toArray();
        List<double[]> values = ColumnJobs.map(runner, "read the starts", draws, columns, near -> {
            List<Place> places = places(near);
            return (column, chains) -> places.stream()
                    .mapToDouble(place -> chains[place.chain][place.draw])
                    .toArray();
        });
        return IntStream.range(0, values.get(0).length)
                .mapToObj(start -> {
                    Iterator<double[]> next = values.iterator();
                    Map<String, double[]> byName = new HashMap<>();
                    parameters.forEach(parameter -> byName.put(
                            parameter.name(),
                            DoubleStream.generate(() -> next.next()[start])
                                    .limit(parameter.size())
                                    .toArray()));
                    return StartingValues.of(source, byName);
                })
                .toList();
    }

    /** Each batch gives its own draw, so that the starts differ even where one draw has most of the weight. */
    private static List<Place> places(Draws draws) {
        double[][] logWeights = draws.logWeights();
        return IntStream.range(0, logWeights.length)
                .filter(chain -> Samples.logSumExp(logWeights[chain]) > LogSpace.ZERO)
                .limit(MOST)
                .mapToObj(chain -> new Place(
                        chain,
                        draws.areWeighted()
                                ? Resampling.systematic(LogSpace.shares(logWeights[chain]), 1, 0.5)[0]
                                : logWeights[chain].length - 1))
                .toList();
    }
}
