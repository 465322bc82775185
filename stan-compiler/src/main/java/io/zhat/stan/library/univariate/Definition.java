package io.zhat.stan.library.univariate;

import io.zhat.stan.graph.Real;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the parts of a {@link UnivariateDistribution}. A part that is left out leaves out its Stan functions. */
final class Definition {
    /** A condition on the row of arguments, beyond the domain of each. */
    record Requirement(Formula<Real> condition, Formula<String> problem) {}

    private final String name;
    private final List<Argument> arguments;
    private final List<Requirement> requirements = new ArrayList<>();
    private List<DensityTerm> terms = List.of();
    private VariateBounds support = VariateBounds.REALS;
    private @Nullable Formula<Tails> tails;
    private @Nullable VariateSampler sampler;

    private Definition(String name, List<Argument> arguments) {
        this.name = name;
        this.arguments = arguments;
    }

    /** Starts a definition. The first argument is the variate, and if it is an integer the distribution is discrete. */
    static Definition distribution(String name, Argument... arguments) {
        return new Definition(name, List.of(arguments));
    }

    Definition on(VariateBounds support) {
        this.support = support;
        return this;
    }

    Definition requiring(Formula<Real> condition, Formula<String> problem) {
        requirements.add(new Requirement(condition, problem));
        return this;
    }

    /** Gives the normalised log density as a sum of terms. */
    Definition density(DensityTerm... terms) {
        this.terms = List.of(terms);
        return this;
    }

    Definition tails(Formula.Of1<Tails> formula) {
        return withTails(formula);
    }

    Definition tails(Formula.Of2<Tails> formula) {
        return withTails(formula);
    }

    Definition tails(Formula.Of3<Tails> formula) {
        return withTails(formula);
    }

    Definition tails(Formula.Of4<Tails> formula) {
        return withTails(formula);
    }

    Definition draws(VariateSampler.Of0 formula) {
        return withSampler(formula);
    }

    Definition draws(VariateSampler.Of1 formula) {
        return withSampler(formula);
    }

    Definition draws(VariateSampler.Of2 formula) {
        return withSampler(formula);
    }

    Definition draws(VariateSampler.Of3 formula) {
        return withSampler(formula);
    }

    UnivariateDistribution build() {
        return new UnivariateDistribution(name, arguments, support, List.copyOf(requirements), terms, tails, sampler);
    }

    private Definition withTails(Formula<Tails> formula) {
        tails = formula;
        return this;
    }

    private Definition withSampler(VariateSampler formula) {
        sampler = formula;
        return this;
    }
}
