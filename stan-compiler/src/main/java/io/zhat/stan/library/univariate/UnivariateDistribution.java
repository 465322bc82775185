package io.zhat.stan.library.univariate;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.library.special.Trigonometry;
import io.zhat.stan.library.univariate.Definition.Requirement;
import io.zhat.stan.library.univariate.VariateBounds.Outside;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A univariate distribution. Its parameters come in Stan's order, and an invalid one is a {@link Rejection}. */
public final class UnivariateDistribution {
    private final String name;
    private final List<Argument> arguments;
    private final VariateBounds support;
    private final List<Requirement> requirements;
    private final List<DensityTerm> terms;
    private final @Nullable Formula<Tails> tails;
    private final @Nullable VariateSampler sampler;

    UnivariateDistribution(
            String name,
            List<Argument> arguments,
            VariateBounds support,
            List<Requirement> requirements,
            List<DensityTerm> terms,
            @Nullable Formula<Tails> tails,
            @Nullable VariateSampler sampler) {
        this.name = name;
        this.arguments = arguments;
        this.support = support;
        this.requirements = requirements;
        this.terms = terms;
        this.tails = tails;
        this.sampler = sampler;
    }

    public String name() {
        return name;
    }

    public boolean isDiscrete() {
        return arguments.get(0).isInteger();
    }

    /** Returns whether the density repeats beyond {@link #lower} and {@link #upper}, instead of ending there. */
    public boolean isPeriodic() {
        return support.outside() == Outside.PERIODIC;
    }

    public boolean hasTails() {
        return tails != null;
    }

    public boolean hasSampler() {
        return sampler != null;
    }

    public Real lower(Real... parameters) {
        return support.lower().at(row(Real.NAN, parameters));
    }

    public Real upper(Real... parameters) {
        return support.upper().at(row(Real.NAN, parameters));
    }

    /** Returns the sum of the normalised log densities of the rows. Each argument is a scalar or has one axis. */
    public Real logDensity(Value y, Value... parameters) {
        return logDensity(row(y, List.of(parameters)));
    }

    /** Returns log {@code P(Y <= y)}, for any y. */
    public Real logCdf(Real y, Real... parameters) {
        return logTail(checked(scalars(row(y, parameters)), 1).row(0), false);
    }

    /** Returns log P(Y > y), for any y. */
    public Real logCcdf(Real y, Real... parameters) {
        return logTail(checked(scalars(row(y, parameters)), 1).row(0), true);
    }

    /** Returns one draw. It does not check the parameters. */
    public double sample(UniformRandomProvider random, double... parameters) {
        return Objects.requireNonNull(sampler).draw(random, parameters);
    }

    List<Argument> arguments() {
        return arguments;
    }

    Real logDensity(List<Value> values) {
        VectorisedArguments rows = checked(values, 0);
        if (rows.count() == 0) {
            return Real.ZERO;
        }
        if (support.outside() == Outside.REJECTED) {
            requireWithinSupport(rows);
        }
        boolean mayVanish = support.outside() == Outside.ZERO || support.outside() == Outside.ZERO_FROM_LOWER;
        Real strays = mayVanish ? rows.sum(i -> support.contains(rows.row(i)).not()) : Real.ZERO;
        return Real.choose(strays.not(), () -> sumOfTerms(rows), () -> Real.NEGATIVE_INFINITY);
    }

    /** Returns the sum of a log tail over the rows. As in Stan, only a discrete variate may be outside its domain. */
    Real logTail(List<Value> values, boolean upper) {
        VectorisedArguments rows = checked(values, 1);
        if (!isDiscrete()) {
            arguments.get(0).withLimits().check(values.get(0));
        }
        return rows.sum(i -> logTail(isPeriodic() ? wrapped(rows.row(i)) : rows.row(i), upper));
    }

    /** Returns a draw for scalar parameters, and otherwise an array of draws. */
    public Value draws(UniformRandomProvider random, List<Value> parameters) {
        VectorisedArguments rows = checked(row(Value.of(Real.NAN), parameters), 1);
        double[] draws = new double[rows.count()];
        double[] row = new double[parameters.size()];
        for (int i = 0; i < draws.length; i++) {
            for (int j = 0; j < row.length; j++) {
                row[j] = parameters.get(j).get(i).value();
            }
            draws[i] = sample(random, row);
        }
        return rows.isScalar() ? Value.of(draws[0]) : Value.constants(draws, draws.length);
    }

    private VectorisedArguments checked(List<Value> values, int firstChecked) {
        VectorisedArguments rows = new VectorisedArguments(arguments, values);
        rows.checkFrom(firstChecked);
        for (Requirement requirement : requirements) {
            boolean fixed = values.stream().skip(1).allMatch(value -> value.rank() == 0);
            for (int i = 0; i < (fixed ? Math.min(1, rows.count()) : rows.count()); i++) {
                Real[] row = rows.row(i);
                Checks.require(
                        requirement.condition().at(row),
                        () -> requirement.problem().at(row));
            }
        }
        return rows;
    }

    private void requireWithinSupport(VectorisedArguments rows) {
        for (int i = 0; i < rows.count(); i++) {
            Real[] row = rows.row(i);
            int place = i + 1;
            Checks.require(
                    support.contains(row),
                    () -> arguments.get(0).name() + " is " + row[0]
                            + (rows.isScalar() ? "" : " in row " + place) + ", but must be between "
                            + support.lower().at(row)
                            + " and " + support.upper().at(row));
        }
    }

    private Real sumOfTerms(VectorisedArguments rows) {
        Real sum = Real.ZERO;
        for (DensityTerm term : terms) {
            sum = VectorisedArguments.add(sum, term.sumOver(rows));
        }
        return sum;
    }

    private Real logTail(Real[] row, boolean upper) {
        Real y = row[0];
        Real least = support.lower().at(row);
        Real most = support.upper().at(row);
        Real below = isDiscrete() ? y.lessThan(least) : y.atMost(least);
        Real above = y.atLeast(most);
        return Real.choose(
                below.or(above), () -> Real.select(upper ? below : above, Real.ZERO, Real.NEGATIVE_INFINITY), () -> {
                    Tails inside = Objects.requireNonNull(tails).at(row);
                    return (upper ? inside.upper() : inside.lower()).get();
                });
    }

    /** Moves the variate by whole periods to within the bounds. */
    private Real[] wrapped(Real[] row) {
        Real middle = support.lower().at(row).plus(Math.PI);
        Real angle = row[0].minus(middle);
        Real moved = middle.plus(Trigonometry.atan2(Trigonometry.sin(angle), Trigonometry.cos(angle)));
        row[0] = Real.select(support.contains(row), row[0], moved);
        return row;
    }

    private static Real[] row(Real y, Real[] parameters) {
        return Stream.concat(Stream.of(y), Arrays.stream(parameters)).toArray(Real[]::new);
    }

    private static List<Value> row(Value y, List<Value> parameters) {
        List<Value> values = new ArrayList<>(parameters.size() + 1);
        values.add(y);
        values.addAll(parameters);
        return values;
    }

    private static List<Value> scalars(Real[] row) {
        return Arrays.stream(row).map(Value::of).toList();
    }
}
