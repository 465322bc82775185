package io.zhat.markov;

import io.zhat.model.BadInputException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;

/** A Markov chain on the states 0 to n - 1, given by its transition matrix. Immutable. */
public final class MarkovChain {
    private static final double TOLERANCE = 1e-9;

    private final double[][] transitions;

    private MarkovChain(double[][] transitions) {
        this.transitions = transitions;
    }

    /**
     * Returns the chain that moves from state i to state j with probability {@code transitions[i][j]}.
     *
     * @throws BadInputException unless the matrix is square and each row is a distribution
     */
    public static MarkovChain of(double[][] transitions) {
        if (transitions.length == 0) {
            throw new BadInputException("a Markov chain needs at least one state");
        }
        double[][] rows = new double[transitions.length][];
        Arrays.setAll(rows, i -> checked(transitions[i], rows.length, "row " + i + " of the transition matrix"));
        return new MarkovChain(rows);
    }

    /** Returns the number of states. */
    public int states() {
        return transitions.length;
    }

    /** Returns the distribution that {@code start} has become after {@code steps} steps. */
    public double[] distributionAfter(double[] start, long steps) {
        if (steps < 0) {
            throw new BadInputException("the number of steps must not be negative, but is " + steps);
        }
        double[] distribution = checked(start, states(), "the starting distribution");
        RealMatrix power = MatrixUtils.createRealMatrix(transitions);
        long left = steps;
        // Squaring costs as much as one step for each state.
        for (; left > states(); left /= 2) {
            if (left % 2 == 1) {
                distribution = power.preMultiply(distribution);
            }
            // Without normalising, the rounding error in a row's sum would double with each squaring.
            power = MatrixUtils.createRealMatrix(
                    Arrays.stream(power.multiply(power).getData())
                            .map(MarkovChain::normalised)
                            .toArray(double[][]::new));
        }
        for (; left > 0; left--) {
            distribution = power.preMultiply(distribution);
        }
        return distribution;
    }

    /**
     * Returns the distribution that a step leaves unchanged. States that the chain leaves for good get zero.
     *
     * @throws BadInputException if there are several, because the chain can be trapped in separate sets of states
     */
    public double[] stationary() {
        int[] closed = closedClass();
        int size = closed.length;
        double[][] p = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                p[i][j] = transitions[closed[i]][closed[j]];
            }
        }
        // State reduction (Grassmann, Taksar and Heyman 1985) never subtracts, so tiny probabilities keep their digits.
        for (int last = size - 1; last > 0; last--) {
            double leaving = Arrays.stream(p[last], 0, last).sum();
            for (int i = 0; i < last; i++) {
                p[i][last] /= leaving;
                for (int j = 0; j < last; j++) {
                    p[i][j] += p[i][last] * p[last][j];
                }
            }
        }
        double[] weights = new double[states()];
        weights[closed[0]] = 1;
        for (int j = 1; j < size; j++) {
            for (int i = 0; i < j; i++) {
                weights[closed[j]] += weights[closed[i]] * p[i][j];
            }
            // At each step, because the ratio of two weights may exceed the range of a double.
            weights = normalised(weights);
        }
        return weights;
    }

    /** Returns whether every state can be reached from every other. */
    public boolean isIrreducible() {
        return reachesAll(distances(0, true)) && reachesAll(distances(0, false));
    }

    /**
     * Returns the greatest common divisor of the numbers of steps in which the chain can return to {@code state}, or 0
     * if it cannot. All states of an irreducible chain have the same period; 1 means aperiodic.
     */
    public int period(int state) {
        int[] from = distances(checkedState(state), true);
        int[] back = distances(state, false);
        int period = 0;
        for (int i = 0; i < states(); i++) {
            for (int j = 0; j < states(); j++) {
                if (from[i] >= 0 && back[j] >= 0 && transitions[i][j] > 0) {
                    period = ArithmeticUtils.gcd(period, from[i] + 1 + back[j]);
                }
            }
        }
        return period;
    }

    /** Returns whether, under {@code distribution}, as much flows from i to j as from j to i, within a relative 1e-9. */
    public boolean satisfiesDetailedBalance(double[] distribution) {
        double[] p = checked(distribution, states(), "the distribution");
        for (int i = 0; i < states(); i++) {
            for (int j = 0; j < i; j++) {
                double forth = p[i] * transitions[i][j];
                double back = p[j] * transitions[j][i];
                if (Math.abs(forth - back) > TOLERANCE * Math.max(forth, back) + Double.MIN_NORMAL) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns a simulated path: {@code start}, and the state after each of {@code steps} steps. */
    public int[] path(int start, int steps, UniformRandomProvider random) {
        if (steps < 0) {
            throw new BadInputException("the number of steps must not be negative, but is " + steps);
        }
        DiscreteSampler[] moves = new DiscreteSampler[states()];
        Arrays.setAll(moves, i -> GuideTableDiscreteSampler.of(random, transitions[i]));
        int[] path = new int[steps + 1];
        path[0] = checkedState(start);
        for (int t = 0; t < steps; t++) {
            path[t + 1] = moves[path[t]].sample();
        }
        return path;
    }

    /** Returns the states that the chain ends up in, wherever it starts. */
    private int[] closedClass() {
        int root = 0;
        while (true) {
            int[] from = distances(root, true);
            int[] back = distances(root, false);
            OptionalInt noReturn = IntStream.range(0, states())
                    .filter(i -> from[i] >= 0 && back[i] < 0)
                    .findFirst();
            if (noReturn.isPresent()) {
                root = noReturn.getAsInt();
            } else if (reachesAll(back)) {
                return IntStream.range(0, states()).filter(i -> from[i] >= 0).toArray();
            } else {
                int apart = IntStream.range(0, states())
                        .filter(i -> back[i] < 0)
                        .findFirst()
                        .orElseThrow();
                throw new BadInputException(
                        "the chain has more than one stationary distribution: neither of the states " + root + " and "
                                + apart + " leads to the other");
            }
        }
    }

    /** Returns the fewest steps from {@code origin} to each state, or from each to it; -1 where there is no way. */
    private int[] distances(int origin, boolean forward) {
        int[] distances = new int[states()];
        Arrays.fill(distances, -1);
        distances[origin] = 0;
        Deque<Integer> queue = new ArrayDeque<>(List.of(origin));
        while (!queue.isEmpty()) {
            int i = queue.remove();
            for (int j = 0; j < states(); j++) {
                if (distances[j] < 0 && (forward ? transitions[i][j] : transitions[j][i]) > 0) {
                    distances[j] = distances[i] + 1;
                    queue.add(j);
                }
            }
        }
        return distances;
    }

    private static boolean reachesAll(int[] distances) {
        return Arrays.stream(distances).allMatch(distance -> distance >= 0);
    }

    private int checkedState(int state) {
        if (state < 0 || state >= states()) {
            throw new BadInputException("the chain has states 0 to " + (states() - 1) + ", not " + state);
        }
        return state;
    }

    private static double[] checked(double[] probabilities, int states, String what) {
        if (probabilities.length != states) {
            throw new BadInputException(what + " has " + probabilities.length + " entries for " + states + " states");
        }
        for (int j = 0; j < states; j++) {
            if (!(probabilities[j] >= 0)) {
                throw new BadInputException(what + " gives state " + j + " the probability " + probabilities[j]);
            }
        }
        double sum = Arrays.stream(probabilities).sum();
        if (Math.abs(sum - 1) > TOLERANCE) {
            throw new BadInputException(what + " sums to " + sum + ", not 1");
        }
        return normalised(probabilities);
    }

    private static double[] normalised(double[] weights) {
        double sum = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / sum).toArray();
    }
}
