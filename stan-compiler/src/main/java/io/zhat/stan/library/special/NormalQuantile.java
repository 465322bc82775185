package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;

/** The inverse of Φ, by the rational approximations of Wichura (1988), algorithm AS 241. */
public final class NormalQuantile {
    private static final Polynomial CENTRE = new Polynomial(
            3.3871328727963665,
            133.14166789178438,
            1971.5909503065513,
            13731.69376550946,
            45921.95393154987,
            67265.7709270087,
            33430.57558358813,
            2509.0809287301227);
    private static final Polynomial CENTRE_DIVISOR = new Polynomial(
            1,
            42.31333070160091,
            687.1870074920579,
            5394.196021424751,
            21213.794301586597,
            39307.89580009271,
            28729.085735721943,
            5226.495278852854);
    private static final Polynomial NEAR = new Polynomial(
            1.4234371107496835,
            4.630337846156546,
            5.769497221460691,
            3.6478483247632045,
            1.2704582524523684,
            0.2417807251774506,
            0.022723844989269184,
            7.745450142783414e-4);
    private static final Polynomial NEAR_DIVISOR = new Polynomial(
            1,
            2.053191626637759,
            1.6763848301838038,
            0.6897673349851,
            0.14810397642748008,
            0.015198666563616457,
            5.475938084995345e-4,
            1.0507500716444169e-9);
    private static final Polynomial FAR = new Polynomial(
            6.657904643501103,
            5.463784911164114,
            1.7848265399172913,
            0.29656057182850487,
            0.026532189526576124,
            0.0012426609473880784,
            2.7115555687434876e-5,
            2.0103343992922881e-7);
    private static final Polynomial FAR_DIVISOR = new Polynomial(
            1,
            0.599832206555888,
            0.1369298809227358,
            0.014875361290850615,
            7.868691311456133e-4,
            1.8463183175100548e-5,
            1.421511758316446e-7,
            2.0442631033899397e-15);

    private static final double CENTRE_HALF_WIDTH = 0.425;

    private static final Op INV_PHI = Op.of(
            "inv_Phi",
            (p, b, c) -> invPhi(p),
            (x, y) -> NormalIntegral.logDensity(y).negate().exp());
    private static final Op INV_LOG_PHI = Op.of(
            "inv_log_Phi",
            (logP, b, c) -> invLogPhi(logP),
            (x, y) -> x[0].minus(NormalIntegral.logDensity(y)).exp());

    private NormalQuantile() {}

    public static Real invPhi(Real p) {
        return Real.apply(INV_PHI, p);
    }

    /** Returns the z at which log Φ(z) is {@code logP}. */
    public static Real invLogPhi(Real logP) {
        return Real.apply(INV_LOG_PHI, logP);
    }

    public static Real invErfc(Real x) {
        return invPhi(x.times(0.5)).over(-NormalIntegral.SQRT_2);
    }

    private static double invPhi(double p) {
        double q = p - 0.5;
        if (Math.abs(q) <= CENTRE_HALF_WIDTH) {
            double r = CENTRE_HALF_WIDTH * CENTRE_HALF_WIDTH - q * q;
            return q * CENTRE.at(r) / CENTRE_DIVISOR.at(r);
        }
        return Math.copySign(distanceOfTail(PortableMath.log(Math.min(p, 1 - p))), q);
    }

    private static double invLogPhi(double logP) {
        double p = PortableMath.exp(logP);
        if (Math.abs(p - 0.5) <= CENTRE_HALF_WIDTH) {
            return invPhi(p);
        }
        return p < 0.5 ? -distanceOfTail(logP) : distanceOfTail(Logs.log1mExp(logP));
    }

    private static double distanceOfTail(double logTail) {
        double r = Math.sqrt(-logTail);
        if (r <= 5) {
            return NEAR.at(r - 1.6) / NEAR_DIVISOR.at(r - 1.6);
        }
        if (r <= 27) {
            return FAR.at(r - 5) / FAR_DIVISOR.at(r - 5);
        }
        // Beyond the range of the approximation, each step of this fixed point gains three digits.
        double h = NormalIntegral.SQRT_2 * r;
        for (int i = 0; i < 5 && h < Double.POSITIVE_INFINITY; i++) {
            h = Math.sqrt(2 * (PortableMath.log(NormalIntegral.scaledTail(h)) - logTail));
        }
        return h;
    }
}
