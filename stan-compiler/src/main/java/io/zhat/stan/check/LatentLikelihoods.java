package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.tree.UserFunction;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The user's functions that are likelihoods of an embedded Laplace approximation, which takes their third derivatives.
 * A solver has only first ones, so as in Stan they may reach no higher-order function. That is known once all functions
 * are checked.
 */
final class LatentLikelihoods {
    private final Set<Callee.User> reached = new LinkedHashSet<>();

    void add(Callee.User likelihood) {
        reached.add(likelihood);
    }

    void judge(List<UserFunction> functions) {
        List.copyOf(reached).forEach(likelihood -> judge(likelihood, functions));
    }

    private void judge(Callee.User function, List<UserFunction> functions) {
        Tree.walk(
                functions.get(function.index()).body(),
                statement -> Tree.expressions(statement)
                        .forEach(expression -> Tree.walk(expression, part -> judge(part, functions))));
    }

    private void judge(Expression expression, List<UserFunction> functions) {
        if (!(expression instanceof Expression.Invocation call)) {
            return;
        }
        if (call.callee() instanceof Callee.BuiltIn builtIn
                && !builtIn.callbacks().isEmpty()) {
            throw new SourceException(
                    call.span(),
                    "the likelihood of an embedded Laplace approximation cannot call " + builtIn.name()
                            + ", which has no higher derivatives");
        } else if (call.callee() instanceof Callee.User user && reached.add(user)) {
            judge(user, functions);
        }
    }
}
