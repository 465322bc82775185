package io.zhat.stan.eval;

import io.zhat.stan.function.Call;
import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.ValueOperator;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.UserFunction;
import io.zhat.stan.value.Limits;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;

/** Calls built-in functions and the user's. */
final class Calls {
    private static final Value VOID = Value.of(Double.NaN);

    private final Machine machine;
    private final Deque<UserFunction> active = new ArrayDeque<>();

    Calls(Machine machine) {
        this.machine = machine;
    }

    Value invoke(Expression.Invocation invocation, List<Value> arguments) {
        Value score = machine.priorTrace == null ? null : machine.priorTrace.score(invocation, arguments);
        if (score != null) {
            return score;
        }
        List<Type> types = new ArrayList<>(arguments.size());
        for (Expression argument : invocation.arguments()) {
            types.add(argument.type());
        }
        if (machine.trace != null
                && invocation.callee() instanceof Callee.BuiltIn builtIn
                && builtIn.name().endsWith("_rng")) {
            return traceRandom(builtIn, arguments, types, invocation);
        }
        return call(invocation.callee(), arguments, types, invocation.span());
    }

    Value call(Callee callee, List<Value> arguments, List<Type> types, Span place) {
        if (callee instanceof Callee.BuiltIn builtIn) {
            try {
                Value result = builtIn.overload()
                        .body()
                        .apply(new Call(arguments, types, new CallContext(machine, builtIn.callbacks(), place)));
                machine.listener.called(builtIn, arguments, result);
                return result;
            } catch (Rejection rejection) {
                String name = builtIn.name();
                throw new Fault(place, (name.startsWith("operator") ? "" : name + ": ") + rejection.getMessage());
            }
        }
        return callUser((Callee.User) callee, arguments, place);
    }

    Value callUser(Callee.User callee, List<Value> arguments, Span place) {
        UserFunction function = machine.program.functions().get(callee.index());
        if (!machine.path().isConstant()
                && active.stream().anyMatch(caller -> caller.span().equals(function.span()))) {
            machine.requirePath(); // the depth of the recursion may depend on the parameters
        }
        Real outer = machine.path();
        if (active.size() >= Limits.RECURSION_DEPTH) {
            throw tooDeep(function, place);
        }
        Frame frame = new Frame(function.slots());
        for (int i = 0; i < arguments.size(); i++) {
            Symbol argument = function.arguments().get(i);
            frame.declare(argument, arguments.get(i).promotedTo(argument.type()), outer);
        }
        active.push(function);
        try {
            machine.statements.run(function.body(), frame);
        } catch (StackOverflowError overflow) {
            throw tooDeep(function, place);
        } finally {
            active.pop();
            machine.setPath(outer);
            machine.enter(place);
        }
        if (frame.result == null && !function.result().equals(Type.VOID)) {
            throw new Fault(place, function.name() + " ended without a value");
        }
        return Objects.requireNonNullElse(frame.result, VOID);
    }

    private static SourceException tooDeep(UserFunction function, Span place) {
        return new SourceException(
                place, "the calls of " + function.name() + " nest too deeply; the limit is " + Limits.RECURSION_DEPTH);
    }

    /** Leaves one draw to run time, where the shape of its result is known now. */
    private Value traceRandom(
            Callee.BuiltIn callee, List<Value> arguments, List<Type> types, Expression.Invocation invocation) {
        if (callee.name().endsWith("_glm_rng") || !callee.callbacks().isEmpty()) {
            throw new NotKnown(); // its first argument does not give its size
        }
        int[] shape = invocation.type().isScalar()
                ? new int[0]
                : arguments.stream()
                        .filter(argument -> argument.rank() > 0)
                        .findFirst()
                        .filter(argument ->
                                argument.rank() == 1 && invocation.type().rank() == 1)
                        .orElseThrow(NotKnown::new)
                        .shape();
        List<Value> captured = new ArrayList<>(arguments);
        captured.add(Value.of(machine.randomness.seed()));
        Capture capture = new Capture(captured);
        List<Capture.Template> templates = capture.templates();
        int number = machine.randomness.nextCall();
        Program program = machine.program;
        Operator draw = new ValueOperator(Value.sizeOf(shape), inputs -> {
            List<Value> values = Capture.restore(templates, inputs);
            Machine later = new Machine(
                    program,
                    null,
                    Randomness.derive(values.remove(values.size() - 1).real(), number));
            return callee.overload()
                    .body()
                    .apply(new Call(values, types, new CallContext(later, List.of(), invocation.span())))
                    .toReals();
        });
        Real[] drawn = Real.apply(draw, capture.inputs());
        return Value.generate(shape, i -> drawn[i]);
    }
}
