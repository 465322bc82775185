package io.zhat.stan.solver;

/** A rule that refines its points until each component of an {@link Integrand} is accurate. For one thread. */
interface Quadrature {
    /** Adds the integral of each component to {@code integrals}. The limits may be infinite. */
    void integrate(double from, double to, double[] integrals);
}
