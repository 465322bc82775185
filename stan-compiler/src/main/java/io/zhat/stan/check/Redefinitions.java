package io.zhat.stan.check;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.syntax.Leniency;
import io.zhat.stan.syntax.ParsedProgram;
import io.zhat.stan.value.Type;
import java.util.List;
import java.util.Set;

/**
 * Which functions of the library a program may define again. Stan allows none, but its library has grown, and an older
 * program may define a function that came later. So only what was always there is a fault.
 */
final class Redefinitions {
    /** Functions of scalars that Stan 2.0 had. */
    private static final Set<String> FUNCTIONS =
            Set.of(("abs acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh erf erfc exp exp2 expm1 floor hypot"
                            + " inv_cloglog inv_logit lbeta lgamma log log10 log1m log1p log1p_exp log2 log_sum_exp logit Phi pow round sin sinh sqrt square step tan tanh tgamma trunc")
                    .split(" "));

    private static final Set<String> DISTRIBUTIONS = Set.of(
            ("bernoulli beta beta_binomial binomial cauchy chi_square double_exponential exponential gamma gumbel"
                            + " inv_chi_square inv_gamma logistic lognormal neg_binomial normal pareto poisson scaled_inv_chi_square skew_normal student_t uniform weibull")
                    .split(" "));

    private Redefinitions() {}

    static void check(ParsedProgram.Definition definition, FunctionTable library, Leniency leniency) {
        String name = definition.name().text();
        List<Type> types = definition.argumentTypes();
        if (library.overloads(name).stream()
                .anyMatch(overload -> !overload.signature().functionPositions().isEmpty())) {
            leniency.tolerate(definition.name().span(), name + " is a function of Stan that cannot be overloaded");
        }
        String stem = name.replaceFirst("_(lp[dm]f|l?cdf|lccdf|rng)$", "");
        boolean original = FUNCTIONS.contains(name) || (!stem.equals(name) && DISTRIBUTIONS.contains(stem));
        if (original
                && types.stream().allMatch(Type::isScalar)
                && library.resolve(name, types)
                        .filter(found -> found.match().promotions() == 0)
                        .isPresent()) {
            leniency.tolerate(
                    definition.name().span(),
                    "Stan already has " + name + Overloads.describe(types) + "; remove this definition, or rename it");
        }
    }
}
