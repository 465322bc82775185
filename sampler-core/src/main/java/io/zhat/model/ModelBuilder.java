package io.zhat.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Defines a model by lambdas. Start from {@link Model#builder()}.
 *
 * <pre>{@code
 * Model coin = Model.builder()
 *         .parameter("bias", Bounds.between(0, 1))
 *         .logDensity(p -> 4 * PortableMath.log(p.get("bias")) + 12 * StrictMath.log1p(-p.get("bias")))
 *         .build();
 * }</pre>
 *
 * <p>The functions see parameters on their declared scale, always within their bounds; zhat adds the Jacobian. They are
 * called from several threads and, on Spark, serialised with all that they capture. The model's log density is the
 * prior's plus every {@link #logDensity} term. The model has a gradient if each of those has one.
 */
public final class ModelBuilder {
    /** A term of the log density. */
    @FunctionalInterface
    public interface LogDensity extends Serializable {
        /** Returns the term, or minus infinity where there is no mass. Evidence needs all its constants. */
        double at(Values parameters);
    }

    /** The derivatives of a term. They are compared with finite differences before each run. */
    @FunctionalInterface
    public interface Gradient extends Serializable {
        /** Sets the derivative with respect to each parameter in {@code gradient}, which starts as zeros. */
        void at(Values parameters, MutableValues gradient);
    }

    /** Draws from the prior. */
    @FunctionalInterface
    public interface PriorDraw extends Serializable {
        /** Sets every parameter in {@code draw}, with no randomness but {@code random}. */
        void draw(UniformRandomProvider random, MutableValues draw);
    }

    /** A number that is computed for each draw, such as a prediction. */
    @FunctionalInterface
    public interface Quantity extends Serializable {
        /** Returns the number, with no randomness but {@code random}. */
        double at(Values parameters, UniformRandomProvider random);
    }

    private final Map<Variable, Bounds> parameters = new LinkedHashMap<>();
    private final Set<String> names = new HashSet<>();
    private final List<LambdaDensity.Term> likelihood = new ArrayList<>();
    private final List<LambdaModel.Generated> generated = new ArrayList<>();
    private final List<LambdaDensity.Term> priorTerm = new ArrayList<>();
    private @Nullable PriorDraw priorDraw;

    ModelBuilder() {}

    /** Adds a scalar parameter without bounds. */
    public ModelBuilder parameter(String name) {
        return parameter(name, Bounds.NONE);
    }

    /** Adds a scalar parameter. */
    public ModelBuilder parameter(String name, Bounds bounds) {
        parameters.put(Variable.parameter(claim(name)), bounds);
        return this;
    }

    /** Adds a vector of parameters without bounds. Results call its elements {@code name[1]}, {@code name[2]}, ... */
    public ModelBuilder vector(String name, int size) {
        return vector(name, size, Bounds.NONE);
    }

    /** Adds a vector of parameters that each lie within {@code bounds}. */
    public ModelBuilder vector(String name, int size, Bounds bounds) {
        if (size < 1) {
            throw new BadInputException("the vector " + name + " needs at least one element, not " + size);
        }
        parameters.put(Variable.parameter(claim(name), size), bounds);
        return this;
    }

    /** Adds a term to the log density: all of it, or the log likelihood if {@link #prior} gives the rest. */
    public ModelBuilder logDensity(LogDensity term) {
        likelihood.add(new LambdaDensity.Term(term, null));
        return this;
    }

    /** Adds a term to the log density, with its gradient. */
    public ModelBuilder logDensity(LogDensity term, Gradient gradient) {
        likelihood.add(new LambdaDensity.Term(term, gradient));
        return this;
    }

    /**
     * Sets the prior, which lets zhat predict from it, and anneal from it to find every mode.
     *
     * @param logDensity must integrate to one within the bounds
     * @param draw must follow that density
     */
    public ModelBuilder prior(LogDensity logDensity, PriorDraw draw) {
        return prior(new LambdaDensity.Term(logDensity, null), draw);
    }

    /** Sets the prior as {@link #prior(LogDensity, PriorDraw)} does, with its gradient. */
    public ModelBuilder prior(LogDensity logDensity, Gradient gradient, PriorDraw draw) {
        return prior(new LambdaDensity.Term(logDensity, gradient), draw);
    }

    private ModelBuilder prior(LambdaDensity.Term term, PriorDraw draw) {
        if (priorDraw != null) {
            throw new BadInputException("the model has a prior already: give one prior for all the parameters");
        }
        priorTerm.add(term);
        priorDraw = draw;
        return this;
    }

    /** Adds a scalar that each draw reports beside the parameters. */
    public ModelBuilder generated(String name, Quantity quantity) {
        generated.add(new LambdaModel.Generated(claim(name), quantity));
        return this;
    }

    /**
     * Returns the model. Later calls on this builder do not change it.
     *
     * @throws BadInputException if it has no parameter or no density
     */
    public Model build() {
        List<LambdaDensity.Term> terms =
                Stream.concat(priorTerm.stream(), likelihood.stream()).toList();
        if (parameters.isEmpty() || terms.isEmpty()) {
            throw new BadInputException("a model needs at least one parameter, and a log density or a prior");
        }
        return new LambdaModel(new Layout(parameters), terms, priorDraw, List.copyOf(generated));
    }

    private String claim(String name) {
        if (!name.matches("\\p{L}[\\p{L}\\p{N}_]*") || name.endsWith("__")) {
            throw new BadInputException("\"" + name + "\" cannot name a variable: use a letter and then letters,"
                    + " digits or underscores, and do not end with two underscores");
        }
        if (!names.add(name)) {
            throw new BadInputException("the model has two variables named " + name);
        }
        return name;
    }
}
