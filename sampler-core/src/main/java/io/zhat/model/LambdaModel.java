package io.zhat.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** What {@link ModelBuilder} builds. If there is a {@code priorDraw}, the first term is the prior's. */
record LambdaModel(
        Layout layout,
        List<LambdaDensity.Term> terms,
        ModelBuilder.@Nullable PriorDraw priorDraw,
        List<Generated> generated)
        implements Model {

    record Generated(String name, ModelBuilder.Quantity quantity) implements Serializable {}

    @Override
    public int dimension() {
        return layout.size();
    }

    @Override
    public Density newDensity() {
        return new LambdaDensity(layout, terms, true);
    }

    @Override
    public Density newDensityWithoutJacobian() {
        return new LambdaDensity(layout, terms, false);
    }

    @Override
    public boolean hasGradient() {
        return terms.stream().allMatch(term -> term.gradient() != null);
    }

    @Override
    public List<Variable> variables() {
        Stream<Variable> quantities =
                generated.stream().map(each -> new Variable(each.name(), List.of(), Variable.Role.GENERATED, false));
        return Stream.concat(layout.variables().stream(), quantities).toList();
    }

    @Override
    public Constrainer newConstrainer() {
        Values parameters = new Values(layout);
        return (point, random, values) -> {
            layout.constrain(point, parameters.numbers);
            System.arraycopy(parameters.numbers, 0, values, 0, layout.size());
            for (int i = 0; i < generated.size(); i++) {
                values[layout.size() + i] = generated.get(i).quantity().at(parameters, random);
            }
        };
    }

    @Override
    public void unconstrain(Map<String, double[]> values, double[] point) {
        Model.super.unconstrain(values, point);
        for (Variable variable : layout.variables()) {
            if (values.containsKey(variable.name())) {
                Layout.Slot slot = layout.slot(variable.name());
                for (int i = slot.offset(); i < slot.offset() + slot.size(); i++) {
                    point[i] = layout.unconstrain(i, point[i]);
                }
            }
        }
    }

    @Override
    public Optional<Prior> prior() {
        return Optional.ofNullable(priorDraw).map(draw -> new LambdaPrior(layout, terms.get(0), draw));
    }

    @Override
    public Optional<String> explain(double[] point) {
        Values parameters = new Values(layout);
        layout.constrain(point, parameters.numbers);
        double logDensity = newDensityWithoutJacobian().logDensity(point);
        return Double.isFinite(logDensity)
                ? Optional.empty()
                : Optional.of("the log density is " + logDensity + " at " + parameters);
    }

    private record LambdaPrior(Layout layout, LambdaDensity.Term term, ModelBuilder.PriorDraw sampler)
            implements Prior {
        @Override
        public Density newDensity() {
            return new LambdaDensity(layout, List.of(term), true);
        }

        @Override
        public void draw(UniformRandomProvider random, double[] point) {
            MutableValues draw = new MutableValues(layout);
            Arrays.fill(draw.numbers, Double.NaN);
            sampler.draw(random, draw);
            for (int i = 0; i < layout.size(); i++) {
                double value = draw.numbers[i];
                Bounds bounds = layout.bounds(i);
                if (!(bounds.lower() <= value && value <= bounds.upper())) {
                    throw new BadInputException(
                            "the prior's draw " + (Double.isNaN(value) ? "does not set " : "breaks the bounds of ")
                                    + layout.name(i) + ": " + draw);
                }
                // A true draw can round to its bound, as a gamma of small shape does.
                point[i] = bounds.unconstrain(
                        Math.min(Math.max(value, Math.nextUp(bounds.lower())), Math.nextDown(bounds.upper())));
            }
        }
    }
}
