package io.zhat.stan.library.special;

import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.TapeOperator;
import java.util.Arrays;
import java.util.function.Function;

/** Formulas whose loops depend on the values of their arguments, which a trace does not have. */
public final class Looping {
    private Looping() {}

    /** Applies {@code formula} now if the arguments are known, and otherwise on a tape each time the trace runs. */
    public static Real apply(Function<Real[], Real> formula, Real... arguments) {
        if (Arrays.stream(arguments).allMatch(Real::isKnown)) {
            return formula.apply(arguments);
        }
        return Real.apply(new TapeOperator(1, x -> new Real[] {formula.apply(x)}), arguments)[0];
    }
}
