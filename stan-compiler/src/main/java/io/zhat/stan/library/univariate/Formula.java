package io.zhat.stan.library.univariate;

import io.zhat.stan.graph.Real;

/** A function of a few numbers. The subtypes let a lambda name them. */
@FunctionalInterface
interface Formula<T> {
    T at(Real[] x);

    @FunctionalInterface
    interface Of1<T> extends Formula<T> {
        T of(Real a);

        @Override
        default T at(Real[] x) {
            return of(x[0]);
        }
    }

    @FunctionalInterface
    interface Of2<T> extends Formula<T> {
        T of(Real a, Real b);

        @Override
        default T at(Real[] x) {
            return of(x[0], x[1]);
        }
    }

    @FunctionalInterface
    interface Of3<T> extends Formula<T> {
        T of(Real a, Real b, Real c);

        @Override
        default T at(Real[] x) {
            return of(x[0], x[1], x[2]);
        }
    }

    @FunctionalInterface
    interface Of4<T> extends Formula<T> {
        T of(Real a, Real b, Real c, Real d);

        @Override
        default T at(Real[] x) {
            return of(x[0], x[1], x[2], x[3]);
        }
    }
}
