package io.zhat.model;

import io.zhat.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A density over unconstrained coordinates, and the variables that a point stands for.
 *
 * <p>A model is immutable, shared between threads and sent to executors. Whatever needs scratch space comes from a
 * {@code new...} method and belongs to one thread.
 */
public interface Model extends Serializable {
    /** Starts the definition of a model by lambdas, with named and bounded parameters. */
    static ModelBuilder builder() {
        return new ModelBuilder();
    }

    /** Returns the number of unconstrained coordinates. */
    int dimension();

    /** Returns the log density with all its constants and the Jacobian of the constraints. Its integral is Z. */
    Density newDensity();

    /** Returns what a draw reports, in order. By default, the coordinates as one vector {@code x}. */
    default List<Variable> variables() {
        return List.of(Variable.parameter("x", dimension()));
    }

    /** Returns the map from a point to the values of {@link #variables()}. */
    default Constrainer newConstrainer() {
        return (point, random, values) -> System.arraycopy(point, 0, values, 0, point.length);
    }

    /**
     * Moves {@code point} so that the named parameters take the given values, and leaves its other coordinates.
     *
     * @param values for some or all parameters, their elements with the last index fastest
     * @throws BadInputException if a value has the wrong size or breaks its constraint
     */
    default void unconstrain(Map<String, double[]> values, double[] point) {
        int offset = 0;
        for (Variable variable : variables()) {
            double[] given = values.get(variable.name());
            if (given != null && variable.role() == Variable.Role.PARAMETER) {
                if (given.length != variable.size()) {
                    throw new BadInputException(
                            variable.name() + " has " + variable.size() + " values, not " + given.length);
                }
                System.arraycopy(given, 0, point, offset, given.length);
            }
            offset += variable.size();
        }
    }

    /** Returns the log density without the Jacobian, whose mode is that of the parameters as they were declared. */
    default Density newDensityWithoutJacobian() {
        return newDensity();
    }

    /** Returns whether the densities of this model can give their gradient: by default, if they have the method. */
    default boolean hasGradient() {
        try {
            Class<?> type = newDensity().getClass();
            return type.getMethod("logDensity", double[].class, double[].class).getDeclaringClass() != Density.class;
        } catch (NoSuchMethodException e) {
            throw new LinkageError("every Density has this method", e);
        }
    }

    /** Returns true to skip the comparison of the gradient with finite differences that comes before a run. */
    default boolean isGradientTrusted() {
        return false;
    }

    /**
     * Returns roughly how many nanoseconds a gradient takes. It guides choices that must not depend on a clock, so it
     * is a count of operations, never a measurement.
     */
    default double gradientCost() {
        return 50.0 * dimension();
    }

    /** Returns the prior, if the model can draw from it. Evidence runs look for modes from there. */
    default Optional<Prior> prior() {
        return Optional.empty();
    }

    /** Returns the reasons, known without running, why the integral of the density may not be the model's evidence. */
    default List<Warning> evidenceWarnings() {
        return List.of();
    }

    /** Returns the constant that the prior lacks, where one number makes up for all that it lacks. */
    @Internal
    default Optional<PriorCorrection> priorCorrection() {
        return Optional.empty();
    }

    /**
     * Returns the log of a factor in the density's integral that is no part of Z, and that estimates leave out. It comes
     * from coordinates that stand for no parameter, such as the length behind a unit vector.
     */
    @Internal
    default double logAuxiliaryIntegral() {
        return 0;
    }

    /** Returns a digest of the observations. Bayes factors have a meaning only between models that agree on it. */
    default Optional<String> observationsDigest() {
        return Optional.empty();
    }

    /** Returns, in words for the user, why the density or its gradient is not finite at {@code point}. */
    default Optional<String> explain(double[] point) {
        return Optional.empty();
    }
}
