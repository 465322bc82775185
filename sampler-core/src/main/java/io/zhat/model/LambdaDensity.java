package io.zhat.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries the user's terms from the declared scale to the unconstrained one, by the chain rule. */
final class LambdaDensity implements Density {
    record Term(ModelBuilder.LogDensity value, ModelBuilder.@Nullable Gradient gradient) implements Serializable {}

    private final Layout layout;
    private final Term[] terms;
    private final boolean jacobian;
    private final Values values;
    private final MutableValues partials;

    LambdaDensity(Layout layout, List<Term> terms, boolean jacobian) {
        this.layout = layout;
        this.terms = terms.toArray(Term[]::new);
        this.jacobian = jacobian;
        values = new Values(layout);
        partials = new MutableValues(layout);
    }

    @Override
    public double logDensity(double[] point) {
        if (!layout.constrain(point, values.numbers)) {
            return Double.NEGATIVE_INFINITY;
        }
        double sum = 0;
        for (int t = 0; t < terms.length && sum > Double.NEGATIVE_INFINITY; t++) {
            sum += terms[t].value().at(values);
        }
        for (int i = 0; jacobian && i < layout.size(); i++) {
            sum += layout.bounds(i).logJacobian(point[i]);
        }
        return sum;
    }

    @Override
    public double logDensity(double[] point, double[] gradient) {
        double logDensity = logDensity(point);
        if (!Double.isFinite(logDensity)) {
            return logDensity;
        }
        for (int i = 0; i < layout.size(); i++) {
            gradient[i] = jacobian ? layout.bounds(i).logJacobianSlope(point[i]) : 0;
        }
        for (Term term : terms) {
            ModelBuilder.Gradient derivatives = term.gradient();
            if (derivatives == null) {
                return Density.super.logDensity(point, gradient);
            }
            Arrays.fill(partials.numbers, 0);
            derivatives.at(values, partials);
            for (int i = 0; i < layout.size(); i++) {
                gradient[i] += partials.numbers[i] * layout.bounds(i).slope(point[i]);
            }
        }
        return logDensity;
    }
}
