package io.zhat.stan.check;

import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Leniency;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.tree.UserFunction;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The calls of users' functions from places where the Jacobian may not change. A name such as {@code log_jacobian} may be
 * older than the meaning of its ending, so a call is a fault only if the function does change the Jacobian. That is known
 * once all functions are checked.
 */
final class JacobianCalls {
    private final Map<Callee.User, Span> calls = new LinkedHashMap<>();

    void forbid(Callee.User callee, Span place) {
        if (callee.name().endsWith("_jacobian")) {
            calls.putIfAbsent(callee, place);
        }
    }

    void judge(List<UserFunction> functions, Leniency leniency) {
        calls.forEach((callee, place) -> {
            if (changesJacobian(callee, functions, new HashSet<>())) {
                leniency.tolerate(
                        place,
                        callee.name()
                                + " changes the Jacobian, so it may be called only directly, and only in transformed parameters or in a function whose name ends in _jacobian");
            } else {
                leniency.oldSpelling(
                        place, "the ending of " + callee.name(), "reserved for functions that change the Jacobian");
            }
        });
    }

    private static boolean changesJacobian(Callee callee, List<UserFunction> functions, Set<Callee> seen) {
        if (!callee.name().endsWith("_jacobian") || !seen.add(callee)) {
            return false;
        }
        return !(callee instanceof Callee.User user)
                || Tree.contains(
                        functions.get(user.index()).body(),
                        statement -> (statement instanceof Statement.Increment increment && increment.jacobian())
                                || callees(statement).stream()
                                        .anyMatch(inner -> changesJacobian(inner, functions, seen)));
    }

    private static List<Callee> callees(Statement statement) {
        List<Callee> callees = new ArrayList<>();
        for (Expression expression : Tree.expressions(statement)) {
            Tree.walk(expression, part -> {
                if (part instanceof Expression.Invocation call) {
                    callees.add(call.callee());
                }
            });
        }
        return callees;
    }
}
