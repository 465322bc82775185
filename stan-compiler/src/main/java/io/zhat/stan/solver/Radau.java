package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.matrix.Lu;
import java.util.Arrays;

/**
 * The implicit Radau IIA method of order 5, for stiff systems and those of index 1 (Hairer and Wanner 1996, sections
 * IV.8 and VI.1). The unknowns of a step are the stages' increments Z, whose slopes are W Z / h. The sensitivities follow
 * once the state is known, by one linear system each.
 */
final class Radau implements Stepper {
    private static final int STAGES = 3;
    private static final int MAX_ITERATIONS = 10;

    /** Newton's method ends with a change of this many tolerances, which leaves far less. */
    private static final double CONVERGED = 0.1;

    private static final double ROOT = Math.sqrt(6);
    private static final double[] NODES = {(4 - ROOT) / 10, (4 + ROOT) / 10, 1};

    /** W, the inverse of the method's weights. */
    private static final double[][] SLOPES = {
        {(4 + ROOT) / 2, (-36 + 29 * ROOT) / 30, (6 - 4 * ROOT) / 15},
        {(-36 - 29 * ROOT) / 30, (4 - ROOT) / 2, (6 + 4 * ROOT) / 15},
        {(-3 + 8 * ROOT) / 3, (-3 - 8 * ROOT) / 3, 5}
    };

    private static final double[] ERROR = {-(13 + 7 * ROOT) / 3, (-13 + 7 * ROOT) / 3, -1 / 3.0};

    /** The real eigenvalue of W. */
    private static final double GAMMA = 3 + StrictMath.cbrt(9) - StrictMath.cbrt(3);

    private final BoundFunction residual;
    private final BoundFunction extendedResidual;
    private final Tolerance tolerance;
    private final int size;

    /** The state is the first part of the extended state, and each sensitivity is another. */
    private final int parts;

    private final int unknowns;

    /** The error estimate has only order 3, so it may exceed the tolerance by this factor. */
    private final double slack;

    private final Lu stageSolver;
    private final Lu errorSolver;

    /** The residual's derivatives by the state and by its slope, side by side, at the start of the step. */
    private final double[] jacobian;

    private final double[] stageJacobian;
    private final double[] system;

    /** Z, by part and then by stage. */
    private final double[] increments;

    private final double[] change;
    private final double[] start;
    private double length;

    Radau(Ode ode, BoundFunction extendedResidual) {
        this.extendedResidual = extendedResidual;
        tolerance = ode.tolerance();
        size = ode.sensitivities().size();
        parts = 1 + ode.sensitivities().count();
        unknowns = STAGES * size;
        residual = new BoundFunction(
                ode.residual(), 2 * size + 1, ode.sensitivities().parameters());
        slack = Math.max(1, 0.1 / StrictMath.cbrt(tolerance.relative()));
        stageSolver = new Lu(unknowns);
        errorSolver = new Lu(size);
        jacobian = new double[2 * size * size];
        stageJacobian = new double[jacobian.length];
        system = new double[unknowns * unknowns];
        increments = new double[parts * unknowns];
        change = new double[increments.length];
        start = new double[size];
    }

    /** Takes the parameters from the end of the solver's inputs. */
    void bind(double[] inputs) {
        residual.bind(inputs);
    }

    @Override
    public double attempt(double t, double h, double[] y, double[] slope) {
        length = h;
        System.arraycopy(y, 0, residual.in, 0, size);
        System.arraycopy(slope, 0, residual.in, size, size);
        residual.in[2 * size] = t;
        residual.evaluate();
        residual.jacobian(jacobian, 2 * size);
        Arrays.fill(increments, 0);
        for (int stage = 0; stage < STAGES; stage++) {
            setRows(stage, jacobian);
            Simd.axpy(NODES[stage] * h, slope, 0, increments, stage * size, size);
        }
        stageSolver.factor(system);
        if (!solveStages(t, y)) {
            return Double.NaN;
        }
        factorFilter();
        double error = error(0, y, slope);
        if (error <= 1 && parts > 1) {
            solveSensitivities(t, y);
            for (int part = 1; part < parts; part++) {
                double ofPart = error(part, y, slope);
                error = ofPart > error ? ofPart : error; // a NaN spoils the gradient, but need not spoil the value
            }
        }
        return error;
    }

    /** Takes simplified Newton steps for the state, and returns whether they converged. */
    private boolean solveStages(double t, double[] y) {
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            for (int stage = 0; stage < STAGES; stage++) {
                evaluate(residual, stage, t, y);
                System.arraycopy(residual.out, 0, change, stage * size, size);
            }
            stageSolver.solve(change, 0);
            double moved = 0;
            for (int i = 0; i < unknowns; i++) {
                increments[i] -= change[i];
                moved = Math.max(moved, Math.abs(change[i]) / allowed(y[i % size], increments[i]));
            }
            if (moved < CONVERGED || !(moved < previous)) {
                return moved < CONVERGED;
            }
            previous = moved;
        }
        return false;
    }

    /** Their equations are linear, so one Newton step with the Jacobian at each stage solves them. */
    private void solveSensitivities(double t, double[] y) {
        factorAtStages(t, y);
        for (int stage = 0; stage < STAGES; stage++) {
            evaluate(extendedResidual, stage, t, y);
            for (int part = 1; part < parts; part++) {
                System.arraycopy(extendedResidual.out, part * size, change, part * unknowns + stage * size, size);
            }
        }
        for (int part = 1; part < parts; part++) {
            stageSolver.solve(change, part * unknowns);
        }
        Simd.axpy(-1, change, unknowns, increments, unknowns, increments.length - unknowns);
    }

    /** The filter keeps stiff components from inflating the error. For y' = f it is gamma / h - df / dy. */
    private void factorFilter() {
        for (int i = 0; i < size; i++) {
            for (int j = 0, entry = 2 * i * size; j < size; j++, entry++) {
                system[i * size + j] = jacobian[entry] + GAMMA / length * jacobian[entry + size];
            }
        }
        errorSolver.factor(system);
    }

    /** Returns the embedded estimate for one part, in tolerances. */
    private double error(int part, double[] y, double[] slope) {
        int first = part * unknowns;
        System.arraycopy(slope, part * size, change, size, size);
        for (int stage = 0; stage < STAGES; stage++) {
            Simd.axpy(ERROR[stage] / length, increments, first + stage * size, change, size, size);
        }
        for (int i = 0; i < size; i++) {
            change[i] = Simd.dot(jacobian, (2 * i + 1) * size, change, size, size);
        }
        errorSolver.solve(change, 0);
        double error = 0;
        for (int i = 0; i < size; i++) {
            error = Math.max(
                    error, Math.abs(change[i]) / allowed(y[part * size + i], increments[first + 2 * size + i]));
        }
        return error / slack;
    }

    private double allowed(double from, double increment) {
        return tolerance.allowed(Math.max(Math.abs(from), Math.abs(from + increment)));
    }

    @Override
    public void store(double[] y, StepTape tape) {
        tape.add(y, size);
        tape.add(increments, unknowns);
    }

    @Override
    public int stored() {
        return size + unknowns;
    }

    @Override
    public void accept(double[] y, double[] slope) {
        writeStage(STAGES - 1, parts, y, y, slope, 0);
    }

    @Override
    public double growth(double error) {
        return 0.9 / Math.sqrt(Math.sqrt(error));
    }

    /** Differentiates the equations of the stages implicitly. */
    @Override
    public void pullBack(double t, double h, double[] tape, int position, double[] adjoint) {
        length = h;
        System.arraycopy(tape, position, start, 0, size);
        System.arraycopy(tape, position + size, increments, 0, unknowns);
        factorAtStages(t, start);
        Arrays.fill(change, 0);
        Simd.axpy(-1, adjoint, 0, change, 2 * size, size);
        stageSolver.solveTransposed(change, 0);
        Arrays.fill(adjoint, 0);
        for (int stage = 0; stage < STAGES; stage++) {
            evaluate(residual, stage, t, start);
            System.arraycopy(change, stage * size, residual.weights, 0, size);
            residual.pullBack();
            // With the stages' states held, the start enters only through their slopes.
            double sum = SLOPES[stage][0] + SLOPES[stage][1] + SLOPES[stage][2];
            Simd.axpy(-sum / h, residual.adjoint, size, adjoint, 0, size);
        }
    }

    @Override
    public void collect(double[] inputAdjoint) {
        residual.collect(inputAdjoint);
    }

    private void factorAtStages(double t, double[] y) {
        for (int stage = 0; stage < STAGES; stage++) {
            evaluate(residual, stage, t, y);
            residual.jacobian(stageJacobian, 2 * size);
            setRows(stage, stageJacobian);
        }
        stageSolver.factor(system);
    }

    /** Sets the derivatives of one stage's residual by all increments. */
    private void setRows(int stage, double[] derivatives) {
        for (int other = 0; other < STAGES; other++) {
            double factor = SLOPES[stage][other] / length;
            for (int i = 0; i < size; i++) {
                int to = (stage * size + i) * unknowns + other * size;
                for (int j = 0, from = 2 * i * size; j < size; j++, from++) {
                    system[to + j] = factor * derivatives[from + size] + (other == stage ? derivatives[from] : 0);
                }
            }
        }
    }

    private void evaluate(BoundFunction function, int stage, double t, double[] y) {
        int width = function.out.length;
        writeStage(stage, width / size, y, function.in, function.in, width);
        function.in[2 * width] = t + NODES[stage] * length;
        function.evaluate();
    }

    /** Writes the first parts of a stage's extended state, and of its slope from {@code slopeStart} on. */
    private void writeStage(int stage, int count, double[] y, double[] state, double[] slope, int slopeStart) {
        double[] w = SLOPES[stage];
        for (int part = 0; part < count; part++) {
            for (int i = part * size, z = part * unknowns; i < (part + 1) * size; i++, z++) {
                state[i] = y[i] + increments[z + stage * size];
                slope[slopeStart + i] =
                        (w[0] * increments[z] + w[1] * increments[z + size] + w[2] * increments[z + 2 * size]) / length;
            }
        }
    }
}
