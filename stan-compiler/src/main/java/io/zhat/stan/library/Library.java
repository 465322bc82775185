package io.zhat.stan.library;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.library.complex.ComplexLibrary;
import io.zhat.stan.library.container.ContainerLibrary;
import io.zhat.stan.library.functional.FunctionalLibrary;
import io.zhat.stan.library.multivariate.MultivariateLibrary;
import io.zhat.stan.library.scalar.ScalarLibrary;
import java.util.List;

/** Gathers the definitions of all built-in functions, and the names of those that are refused. */
public final class Library {
    private static final FunctionTable TABLE = gather();

    private Library() {}

    public static FunctionTable table() {
        return TABLE;
    }

    private static FunctionTable gather() {
        FunctionTable table = new FunctionTable();
        ScalarLibrary.defineIn(table);
        ContainerLibrary.defineIn(table);
        MultivariateLibrary.defineIn(table);
        FunctionalLibrary.defineIn(table);
        ComplexLibrary.defineIn(table);
        refuseIn(table);
        return table;
    }

    private static void refuseIn(FunctionTable table) {

        String laplace = "there is no embedded Laplace approximation";
        refuse(table, laplace, "generate_laplace_options laplace_latent_rng_tol");
        for (String stem : List.of("", "_tol")) {
            refuse(table, laplace, "laplace_marginal" + stem + " laplace_latent" + stem + "_rng");
            for (String family : List.of("_bernoulli_logit", "_neg_binomial_2_log", "_poisson_log")) {
                table.refuse(
                        laplace,
                        "laplace_marginal" + stem + family + "_lpmf",
                        "laplace_latent" + stem + family + "_rng");
            }
        }
    }

    private static void refuse(FunctionTable table, String reason, String names) {
        table.refuse(reason, names.split(" ", -1));
    }
}
