package io.zhat.direct;

import io.zhat.derivative.Coordinates;
import io.zhat.importance.Proposal;
import io.zhat.model.BadInputException;
import io.zhat.model.Constrainer;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.variate.Distribution;
import io.zhat.variate.Generator;
import io.zhat.variate.Variate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model whose coordinates are its parameters as they were declared, where users state proposals and envelopes. */
public final class DeclaredScale implements Model {
    private static final long serialVersionUID = 1L;

    private final Model model;

    /** Refuses a model whose parameters are not the {@code dimension} free numbers that the user draws. */
    public DeclaredScale(Model model, int dimension) {
        this.model = model;
        List<String> names = Coordinates.parameterNames(model);
        if (names.size() != model.dimension()) {
            throw new BadInputException("a proposal needs parameters that are free to vary, and this model's are tied"
                    + " together, as those of a simplex are. Leave the proposal out, and one will be fitted");
        }
        if (dimension != names.size()) {
            throw new BadInputException("the proposal draws " + dimension + " numbers, but the model has "
                    + names.size() + " parameters, beginning with "
                    + names.stream().limit(5).toList());
        }
    }

    /** Returns the user's distribution as a proposal for such a model. */
    public static Proposal proposal(Distribution distribution, Generator generator) {
        return model -> new Proposal.Sampler() {
            private Variate.@Nullable Sampler sampler;

            @Override
            public void draw(RandomStream random, double[] point) {
                if (sampler == null) {
                    sampler = distribution.sampler(generator.create(random.nextLong()));
                }
                sampler.next(point);
                if (!(distribution.logDensity(point) > Double.NEGATIVE_INFINITY)) {
                    throw new BadInputException("the proposal drew " + Arrays.toString(point)
                            + ", where its own log density is " + distribution.logDensity(point));
                }
            }

            @Override
            public double logDensity(double[] point) {
                return distribution.logDensity(point);
            }
        };
    }

    @Override
    public int dimension() {
        return model.dimension();
    }

    @Override
    public List<Variable> variables() {
        return model.variables();
    }

    @Override
    public List<Warning> evidenceWarnings() {
        return model.evidenceWarnings();
    }

    @Override
    public Density newDensity() {
        Unconstrainer unconstrainer = Unconstrainer.ofParameters(model);
        Density density = model.newDensityWithoutJacobian();
        return values -> {
            double[] point;
            try {
                point = unconstrainer.apply(values);
            } catch (BadInputException outOfBounds) {
                return Double.NEGATIVE_INFINITY;
            }
            return density.logDensity(point);
        };
    }

    @Override
    public Constrainer newConstrainer() {
        Unconstrainer unconstrainer = Unconstrainer.ofParameters(model);
        Constrainer constrainer = model.newConstrainer();
        return (parameters, random, values) -> {
            double[] point;
            try {
                point = unconstrainer.apply(parameters);
            } catch (BadInputException outOfBounds) {
                Arrays.fill(values, Double.NaN);
                return;
            }
            constrainer.constrain(point, random, values);
        };
    }
}
