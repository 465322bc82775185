package io.zhat.stan.library.special;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** The Gauss-Legendre rule of 40 points on the unit interval. */
public final class GaussLegendre {
    public static final int POINTS = 40;

    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(POINTS, 0, 1);

    private GaussLegendre() {}

    public static double node(int index) {
        return RULE.getPoint(index);
    }

    public static double weight(int index) {
        return RULE.getWeight(index);
    }
}
