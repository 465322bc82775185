package io.zhat.stan.strip;

import io.zhat.rows.RowBlock;
import io.zhat.stan.backend.TraceCompiler;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sum of a row's term over a block at many points, with or without its gradient by the features. */
final class TermKernel {
    /** Points go in groups whose scalars and sums take about this many numbers, and so stay in the second cache. */
    private static final int GROUP_NUMBERS = 1 << 15;

    /** The sums of a point are the term, the count of rows that break a guard, and then the adjoints. */
    private static final int VALUE = 0, BROKEN = 1, ADJOINTS = 2;

    private final StripCode code;
    private final Operator scalars;
    private final @Nullable Operator targets;
    private final int inputs;
    private final double cost;

    /** {@code inputs} counts the features and the cells. */
    TermKernel(RowGraph graph, int inputs, Real term, List<Real> guards, boolean withGradient) {
        this.inputs = inputs;
        Lowering lowering = new Lowering(graph);
        Real value = lowering.lower(term);
        List<Real> broken =
                guards.stream().map(guard -> lowering.lower(guard.not())).toList();
        List<RowAdjoints.Share> shares = new ArrayList<>();
        List<Real> roots = new ArrayList<>(broken);
        roots.add(value);
        for (RowAdjoints.Share share : withGradient ? RowAdjoints.of(graph, term) : List.<RowAdjoints.Share>of()) {
            Real position = share.position();
            Real amount = lowering.lower(share.amount());
            shares.add(
                    new RowAdjoints.Share(share.targets(), position == null ? null : lowering.lower(position), amount));
            roots.add(amount);
        }
        StripEmitter emitter = new StripEmitter(graph, roots);
        emitter.sum(value, 1, VALUE);
        broken.forEach(count -> emitter.sum(count, 1, BROKEN));
        List<Real> shared = new ArrayList<>();
        for (RowAdjoints.Share share : shares) {
            Real position = share.position();
            if (position == null) {
                emitter.sum(share.amount(), 1, ADJOINTS + shared.size());
            } else {
                emitter.scatter(share.amount(), position, share.targets().size(), ADJOINTS + shared.size());
            }
            shared.addAll(share.targets());
        }
        code = emitter.code;
        code.finish();
        cost = emitter.cost;
        scalars = TraceCompiler.forwardOnly(graph.graph(), emitter.scalars.toArray(Real[]::new));
        targets = withGradient ? TraceCompiler.operator(graph.graph(), shared.toArray(Real[]::new)) : null;
    }

    double cost() {
        return cost;
    }

    /** The kernel on one thread. */
    final class Run {
        private final StripMemory memory = code.newMemory();
        private final Operator.Workspace ofScalars = scalars.newWorkspace();
        private final Operator.@Nullable Workspace ofTargets = targets == null ? null : targets.newWorkspace();
        private final int adjoints = targets == null ? 0 : targets.outputs();
        private final double[] in = new double[inputs];

        double[][] over(RowBlock block, double[][] features) {
            double[][] results = new double[features.length][];
            int group = Math.max(1, GROUP_NUMBERS / (scalars.outputs() + ADJOINTS + adjoints));
            for (int first = 0; first < features.length; first += group) {
                int count = Math.min(group, features.length - first);
                double[][] given = new double[count][scalars.outputs()];
                double[][] sums = new double[count][ADJOINTS + adjoints];
                for (int p = 0; p < count; p++) {
                    sums[p][BROKEN] = forward(ofScalars, features[first + p], given[p]) ? 0 : 1;
                }
                for (int from = 0; from < block.size(); from += StripMemory.LENGTH) {
                    code.load(memory, block, from);
                    for (int p = 0; p < count; p++) {
                        if (sums[p][BROKEN] == 0) {
                            code.runPoint(memory, given[p], sums[p]);
                        }
                    }
                }
                for (int p = 0; p < count; p++) {
                    results[first + p] = result(features[first + p], sums[p]);
                }
            }
            return results;
        }

        private double[] result(double[] features, double[] sums) {
            double[] result = new double[1 + (ofTargets == null ? 0 : features.length)];
            result[0] = sums[BROKEN] == 0 ? sums[VALUE] : Double.NaN;
            double[] out = new double[adjoints];
            if (ofTargets != null && Double.isFinite(result[0]) && forward(ofTargets, features, out)) {
                double[] gradient = new double[inputs];
                ofTargets.backward(in, out, Arrays.copyOfRange(sums, ADJOINTS, sums.length), gradient);
                System.arraycopy(gradient, 0, result, 1, features.length);
            }
            return result;
        }

        private boolean forward(Operator.Workspace workspace, double[] features, double[] out) {
            System.arraycopy(features, 0, in, 0, features.length);
            try {
                workspace.forward(in, out);
                return true;
            } catch (Rejection rejection) {
                return false;
            }
        }
    }
}
