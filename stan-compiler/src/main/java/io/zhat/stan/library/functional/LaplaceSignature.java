package io.zhat.stan.library.functional;

import io.zhat.stan.function.Signature;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The arguments of an embedded Laplace approximation: the likelihood's, the block size, the covariance function with
 * its arguments, and perhaps the options.
 *
 * @param observed the arguments of a built-in likelihood, or none if the user's function comes first with a tuple
 */
record LaplaceSignature(List<String> observed, boolean withOptions, Type result) implements Signature {
    static final String OPTIONS = "tuple(vector, real, int, int, int, int)";

    /** Returns the position of the block size among the arguments that are not functions. */
    int blockSize() {
        return Math.max(1, observed.size());
    }

    @Override
    public Optional<Match> match(List<Type> arguments) {
        String listed = (observed.isEmpty() ? "T" : String.join(", ", observed)) + ", int, T"
                + (withOptions ? ", " + OPTIONS : "");
        return Signatures.of(listed, types -> result).match(arguments).flatMap(match -> {
            Type ofLikelihood = arguments.get(0);
            Type ofCovariance = arguments.get(blockSize() + 1);
            if (!isOneTuple(ofCovariance) || (observed.isEmpty() && !isOneTuple(ofLikelihood))) {
                return Optional.empty();
            }
            List<Callback> callbacks = new ArrayList<>();
            if (observed.isEmpty()) {
                callbacks.add(new Callback(
                        Type.REAL,
                        Stream.concat(Stream.of(Type.VECTOR), ofLikelihood.fields().stream())
                                .toList(),
                        true));
            }
            callbacks.add(new Callback(Type.MATRIX, ofCovariance.fields()));
            return Optional.of(new Match(result, match.promotions(), List.copyOf(callbacks)));
        });
    }

    @Override
    public List<Integer> functionPositions() {
        return observed.isEmpty() ? List.of(0, 3) : List.of(observed.size() + 1);
    }

    @Override
    public String toString() {
        return "(" + (observed.isEmpty() ? "function, tuple(...)" : String.join(", ", observed))
                + ", int, function, tuple(...)" + (withOptions ? ", " + OPTIONS : "") + ")";
    }

    private static boolean isOneTuple(Type type) {
        return type.isTuple() && type.arrayRank() == 0;
    }
}
