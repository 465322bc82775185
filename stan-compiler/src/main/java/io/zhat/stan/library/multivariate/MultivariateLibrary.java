package io.zhat.stan.library.multivariate;

import io.zhat.stan.function.Builtin;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.function.Function;

/** The distributions that are not univariate. Every density includes its normalising constant. */
public final class MultivariateLibrary {
    private MultivariateLibrary() {}

    public static void defineIn(FunctionTable table) {
        Normals.defineIn(table);
        DynamicLinearModel.defineIn(table);
        Lkj.defineIn(table);
        Wisharts.defineIn(table);
        Categories.defineIn(table);
        OrderedCategories.defineIn(table);
        LinearModels.defineIn(table);
        HiddenMarkov.defineIn(table);
    }

    static Builtin scalar(Function<Call, Real> body) {
        return call -> Value.of(body.apply(call));
    }
}
