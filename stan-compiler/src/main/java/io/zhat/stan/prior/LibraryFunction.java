package io.zhat.stan.prior;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.Overload;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.TapeOperator;
import io.zhat.stan.library.Library;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A density or a sampler of the library, called from outside any program. */
record LibraryFunction(Overload overload, List<Type> types) {
    static LibraryFunction of(String name, List<Type> types) {
        return new LibraryFunction(
                Library.table()
                        .resolve(name, types)
                        .orElseThrow(() -> new IllegalStateException("no " + name + types))
                        .overload(),
                types);
    }

    Value apply(List<Value> arguments, @Nullable UniformRandomProvider random) {
        return overload.body().apply(new Call(arguments, types, new Outside(random)));
    }

    private record Outside(@Nullable UniformRandomProvider stream) implements Call.Context {
        @Override
        public UniformRandomProvider random() {
            return Objects.requireNonNull(stream);
        }

        @Override
        public Value callBack(int function, List<Value> arguments) {
            throw new UnsupportedOperationException("a distribution takes no function");
        }

        @Override
        public Operator compile(int inputs, int outputs, UnaryOperator<Real[]> formula) {
            return new TapeOperator(outputs, formula);
        }

        @Override
        public void addJacobian(Real logJacobian) {
            throw new UnsupportedOperationException("a distribution is no transform");
        }
    }
}
