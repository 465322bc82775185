package io.zhat.importance;

import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;

/** The distribution of one whitened coordinate: Student's t with few degrees of freedom, or the normal. */
enum Tail {
    CAUCHY(1),
    T2(2),
    T4(4),
    T8(8),
    NORMAL(0);

    private final int degrees;
    private final double logConstant;
    private final double meanLogSize;

    Tail(int degrees) {
        this.degrees = degrees;
        double half = degrees / 2.0;
        logConstant = degrees == 0
                ? -0.5 * PortableMath.log(2 * Math.PI)
                : Gamma.logGamma(half + 0.5) - Gamma.logGamma(half) - 0.5 * PortableMath.log(degrees * Math.PI);
        double ofNormal = -0.5 * (Gamma.GAMMA + PortableMath.log(2));
        meanLogSize = degrees == 0 ? ofNormal : ofNormal + 0.5 * (PortableMath.log(half) - Gamma.digamma(half));
    }

    static Tail withDegrees(int degrees) {
        return Arrays.stream(values())
                .filter(tail -> tail.degrees == degrees)
                .findFirst()
                .orElseThrow();
    }

    /** Returns the degrees of freedom, with 0 for the normal. */
    int degrees() {
        return degrees;
    }

    /** Returns E log |e|, which is finite even where the variance is not. */
    double meanLogSize() {
        return meanLogSize;
    }

    double logDensity(double e) {
        return logConstant - 0.5 * (degrees == 0 ? e * e : (degrees + 1) * PortableMath.log(1 + e * e / degrees));
    }

    /** Returns the w for which the log density has slope -w e: the weight of e in a maximum-likelihood fit. */
    double weight(double e) {
        return degrees == 0 ? 1 : (degrees + 1) / (degrees + e * e);
    }

    /** Returns the Fisher information on the log scale. */
    double scaleInformation() {
        return degrees == 0 ? 2 : 2.0 * degrees / (degrees + 3);
    }

    double draw(RandomStream random) {
        double normal = random.nextNormal();
        if (degrees <= 1) {
            return degrees == 0 ? normal : normal / random.nextNormal();
        }
        double product = 1;
        for (int i = 0; i < degrees / 2; i++) {
            product *= 1 - random.nextDouble();
        }
        return normal / Math.sqrt(-2 * PortableMath.log(product) / degrees);
    }
}
