package io.zhat.stan.eval;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What {@code T[lower, upper]} adds to the target. */
final class Truncator {
    private static final double NEARLY_ALL = PortableMath.log(0.99);

    private final Machine machine;
    private final Expression.Invocation density;
    private final Statement.Truncation truncation;
    private final @Nullable Value lower;
    private final @Nullable Value upper;
    private final List<Type> scalarTypes;

    Truncator(Machine machine, Expression.Invocation density, Statement.Truncation truncation, Frame frame) {
        this.machine = machine;
        this.density = density;
        this.truncation = truncation;
        lower = machine.expressions.optional(truncation.lower(), frame);
        upper = machine.expressions.optional(truncation.upper(), frame);
        scalarTypes = density.arguments().stream()
                .map(argument -> argument.type().base() == Type.Base.INT ? Type.INT : Type.REAL)
                .toList();
    }

    Real truncate(Real logDensity, List<Value> arguments) {
        return machine.priorTrace != null && machine.priorTrace.truncate(logDensity, lower, upper)
                ? logDensity
                : logDensity.plus(correction(arguments));
    }

    /** Returns minus the log probability of the interval for each observation, or minus infinity if one is outside. */
    private Real correction(List<Value> arguments) {
        // A user's distribution takes its arguments whole.
        boolean vectorised = density.callee() instanceof Callee.BuiltIn;
        Value observed = arguments.get(0);
        List<Value> parameters = arguments.subList(1, arguments.size());
        Optional<Value> varying = parameters.stream()
                .filter(parameter -> vectorised && parameter.rank() > 0)
                .findFirst();
        if (observed.size() == 0) {
            return Real.ZERO;
        }
        Real[] strays = observed.map(y -> (lower == null ? Real.ZERO : y.lessThan(lower.real()))
                        .or(upper == null ? Real.ZERO : y.greaterThan(upper.real())))
                .toReals();
        Real logMass = varying.isEmpty()
                ? logMass(parameters).times(observed.size())
                : Real.sum(Value.vector(
                                varying.get().size(),
                                row -> logMass(parameters.stream()
                                        .map(parameter -> Value.of(parameter.get(row)))
                                        .toList()))
                        .toReals());
        return Real.select(Real.sum(strays).not(), logMass.negate(), Real.NEGATIVE_INFINITY);
    }

    private Real logMass(List<Value> parameters) {
        if (lower == null) {
            return upper == null ? Real.ZERO : tail(truncation.lcdf(), upper.real(), parameters);
        }
        // The interval holds its lower end, which has mass of its own in a discrete distribution.
        Real excluded = density.callee().name().endsWith("pmf") ? lower.real().minus(1) : lower.real();
        if (upper == null) {
            return tail(truncation.lccdf(), excluded, parameters);
        }
        Real below = tail(truncation.lcdf(), excluded, parameters);
        Real top = upper.real();
        Supplier<Real> fromBelow = () -> Logs.logDiffExp(tail(truncation.lcdf(), top, parameters), below);
        // Far in the upper tail both values of the CDF round to 1.
        return truncation.lccdf() == null
                ? fromBelow.get()
                : Real.choose(
                        below.lessThan(NEARLY_ALL),
                        fromBelow,
                        () -> Logs.logDiffExp(
                                tail(truncation.lccdf(), excluded, parameters),
                                tail(truncation.lccdf(), top, parameters)));
    }

    private Real tail(@Nullable Callee function, Real bound, List<Value> parameters) {
        List<Value> arguments = new ArrayList<>(parameters);
        arguments.add(0, Value.of(bound));
        return machine.expressions
                .calls()
                .call(Objects.requireNonNull(function), arguments, scalarTypes, density.span())
                .real();
    }
}
