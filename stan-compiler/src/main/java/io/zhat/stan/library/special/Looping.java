package io.zhat.stan.library.special;

import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.TapeOperator;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Formulas whose loops depend on the values of their arguments, which a trace does not have. */
public final class Looping {
    private Looping() {}

    /** Applies {@code formula} now if the arguments are known, and otherwise on a tape each time the trace runs. */
    public static Real apply(Function<Real[], Real> formula, Real... arguments) {
        if (Arrays.stream(arguments).allMatch(Real::isKnown)) {
            return formula.apply(arguments);
        }
        // Constants stay constants, so that the tape does not record what is done with them.
        Real[] constants =
                Arrays.stream(arguments).map(x -> x.isConstant() ? x : null).toArray(Real[]::new);
        UnaryOperator<Real[]> onTape = inputs -> {
            Real[] x = new Real[inputs.length];
            Arrays.setAll(x, i -> Objects.requireNonNullElse(constants[i], inputs[i]));
            return new Real[] {formula.apply(x)};
        };
        return Real.apply(new TapeOperator(1, onTape), arguments)[0];
    }
}
