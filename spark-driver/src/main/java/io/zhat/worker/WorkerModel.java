package io.zhat.worker;

import io.zhat.diagnostics.Summary;
import io.zhat.model.BadInputException;
import io.zhat.model.Constrainer;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.store.UniqueName;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A model that is a prior transform and a likelihood in other processes. Workers start wherever it is evaluated.
 *
 * @param key the same in all copies of this model, and in no other
 */
public record WorkerModel(WorkerProgram program, String key) implements Model {
    public WorkerModel(WorkerProgram program) {
        this(program, UniqueName.next());
    }

    private WorkerFunctions functions() {
        return new WorkerFunctions(WorkerPool.of(key, program), program);
    }

    /** Ends this process's workers. */
    public void stopWorkers() {
        WorkerPool.close(key);
    }

    @Override
    public int dimension() {
        return program.dimension();
    }

    @Override
    public List<Variable> variables() {
        return program.parameters();
    }

    @Override
    public Density newDensity() {
        return new WorkerDensity(functions());
    }

    @Override
    public boolean hasGradient() {
        return program.hasGradient();
    }

    @Override
    public double gradientCost() {
        return 1e9 * program.secondsPerCall();
    }

    @Override
    public Optional<Prior> prior() {
        return Optional.of(UnitCube.PRIOR);
    }

    @Override
    public Constrainer newConstrainer() {
        WorkerFunctions functions = functions();
        return (point, random, values) ->
                System.arraycopy(functions.transform(UnitCube.of(point)), 0, values, 0, point.length);
    }

    @Override
    public void unconstrain(Map<String, double[]> values, double[] point) {
        double[] given = new double[point.length];
        Arrays.fill(given, Double.NaN);
        Model.super.unconstrain(values, given);
        if (values.values().stream().flatMapToDouble(Arrays::stream).anyMatch(Double::isNaN)) {
            throw new BadInputException("a parameter's value is NaN");
        }
        inverse().solve(known(given), point).ifPresent(missed -> {
            throw new BadInputException("no point of the unit cube was found at which "
                    + program.elementNames().get(missed) + " is " + given[missed]
                    + ". The value is outside the prior, or the prior transform is not monotone");
        });
    }

    private InverseTransform inverse() {
        WorkerFunctions functions = functions();
        return new InverseTransform(point -> functions.transform(UnitCube.of(point)));
    }

    private static SortedMap<Integer, Double> known(double[] values) {
        SortedMap<Integer, Double> known = new TreeMap<>();
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                known.put(i, values[i]);
            }
        }
        return known;
    }

    @Override
    public Optional<String> explain(double[] point) {
        return UnitCube.contains(point) && !Double.isFinite(newDensity().logDensity(point))
                ? Optional.of(
                        "the log likelihood is not finite at " + functions().describe(UnitCube.of(point)))
                : Optional.empty();
    }

    /** Warns of a posterior that presses against a face of the cube, since its mass may lie beyond what doubles reach. */
    public List<Warning> edgeWarnings(List<Summary> posterior) {
        List<String> names = program.elementNames();
        double[] medians = new double[names.size()];
        Arrays.fill(medians, Double.NaN);
        posterior.forEach(summary -> medians[names.indexOf(summary.name())] = summary.q50());
        double[] point = new double[medians.length];
        if (inverse().solve(known(medians), point).isPresent()) {
            return List.of();
        }
        return known(medians).keySet().stream()
                .filter(i -> Math.abs(point[i]) > UnitCube.EDGE)
                .limit(1)
                .map(i -> new Warning(
                        "prior_edge",
                        "The posterior of " + names.get(i) + " lies in the last 1e-12 of its prior, which the unit cube"
                                + " cannot resolve. Move or rescale that prior.",
                        true))
                .toList();
    }
}
