package io.zhat.worker;

import io.zhat.task.RunFailure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A worker's functions of the unit cube. A fault ends the run with the point that caused it, except at the very edge of
 * the cube, where no user's function can be expected to hold: an error or a NaN there only makes the point invalid.
 */
record WorkerFunctions(WorkerPool pool, WorkerProgram program) {
    double[] transform(double[] cube) {
        return one(Request.TRANSFORM, cube);
    }

    double likelihood(double[] cube) {
        return one(Request.LIKELIHOOD, cube)[0];
    }

    /** Returns the log likelihood, and then its derivatives along the cube's axes. */
    double[] likelihoodAndGradient(double[] cube) {
        return one(Request.GRADIENT, cube);
    }

    double[] likelihoods(List<double[]> cubes) {
        try {
            double[] values = pool.ask(Request.LIKELIHOOD, cubes);
            for (int i = 0; i < values.length; i++) {
                requireNumber(values[i], cubes.get(i));
            }
            return values;
        } catch (WorkerFault fault) {
            return oneByOne(cubes, fault);
        }
    }

    /** Finds the point behind a batch's fault. If there is none, the batch only needed too much time or memory. */
    private double[] oneByOne(List<double[]> cubes, WorkerFault fault) {
        if (fault.kind != WorkerFault.Kind.GARBLED) {
            double[] values = cubes.stream().mapToDouble(this::likelihood).toArray();
            if (fault.kind == WorkerFault.Kind.LOST || Arrays.stream(values).anyMatch(Double::isNaN)) {
                return values;
            }
        }
        throw new RunFailure("the log likelihood failed for a batch of " + cubes.size() + " points"
                + (fault.kind == WorkerFault.Kind.REPORTED ? ", though for none of them alone:\n" : ":\n")
                + fault.getMessage());
    }

    private double[] one(Request request, double[] cube) {
        try {
            double[] answers = pool.ask(request, List.of(cube));
            if (request != Request.TRANSFORM) {
                requireNumber(answers[0], cube);
            }
            return answers;
        } catch (WorkerFault fault) {
            if (fault.kind == WorkerFault.Kind.REPORTED && UnitCube.isAtEdge(cube)) {
                double[] invalid = new double[request.width(cube.length)];
                Arrays.fill(invalid, Double.NaN);
                return invalid;
            }
            String place = request == Request.TRANSFORM || fault.kind == WorkerFault.Kind.GARBLED
                    ? inCube(cube)
                    : describe(cube);
            throw new RunFailure(request.subject + " failed at " + place + ":\n" + fault.getMessage());
        }
    }

    private void requireNumber(double logLikelihood, double[] cube) {
        if (!(logLikelihood < Double.POSITIVE_INFINITY) && !UnitCube.isAtEdge(cube)) {
            throw new RunFailure("the log likelihood is " + logLikelihood + " at " + describe(cube)
                    + ". Where a point is impossible, it must be minus infinity.");
        }
    }

    /** Names a point with all its digits, so that the user can call the function there. */
    String describe(double[] cube) {
        double[] values = transform(cube);
        List<String> names = program.elementNames();
        return IntStream.range(0, values.length)
                .mapToObj(i -> names.get(i) + " = " + values[i])
                .collect(Collectors.joining(", ", "", " (" + inCube(cube) + ")"));
    }

    private static String inCube(double[] cube) {
        return "u = " + Arrays.toString(cube);
    }
}
