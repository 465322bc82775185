package io.zhat.stan.library.complex;

import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Powers;
import io.zhat.stan.library.special.Trigonometry;
import java.util.function.Supplier;

/** A complex number. Functions take their principal values, and on a branch cut the sign of a zero picks the side. */
record Complex(Real re, Real im) {
    static final Complex ZERO = of(0);
    static final Complex ONE = of(1);

    /** Up to this, a whole power is multiplied out: it is then exact, and smooth at 0. */
    private static final int LARGEST_MULTIPLIED_POWER = 1024;

    static Complex of(double real) {
        return new Complex(Real.of(real), Real.ZERO);
    }

    static Complex polar(Real modulus, Real angle) {
        return new Complex(Trigonometry.cos(angle), Trigonometry.sin(angle)).times(modulus);
    }

    static Complex select(Real condition, Complex ifTrue, Complex ifFalse) {
        return new Complex(
                Real.select(condition, ifTrue.re, ifFalse.re), Real.select(condition, ifTrue.im, ifFalse.im));
    }

    /** As {@link Real#choose}: the formula that is not chosen may be NaN. */
    static Complex choose(Real condition, Supplier<Complex> ifTrue, Supplier<Complex> ifFalse) {
        return new Complex(
                Real.choose(condition, () -> ifTrue.get().re, () -> ifFalse.get().re),
                Real.choose(condition, () -> ifTrue.get().im, () -> ifFalse.get().im));
    }

    Complex plus(Complex other) {
        return new Complex(re.plus(other.re), im.plus(other.im));
    }

    Complex minus(Complex other) {
        return new Complex(re.minus(other.re), im.minus(other.im));
    }

    Complex times(Complex other) {
        return new Complex(
                re.times(other.re).minus(im.times(other.im)), re.times(other.im).plus(im.times(other.re)));
    }

    Complex times(Real factor) {
        return new Complex(re.times(factor), im.times(factor));
    }

    Complex over(Real divisor) {
        return new Complex(re.over(divisor), im.over(divisor));
    }

    /** Scales the divisor first, so that its square neither overflows nor underflows. */
    Complex over(Complex other) {
        if (other.im.is(0)) {
            return over(other.re);
        }
        Real scale = other.re.abs().max(other.im.abs()).detach();
        Complex scaled = other.over(scale);
        return times(scaled.conj()).over(scaled.norm()).over(scale);
    }

    Complex negate() {
        return new Complex(re.negate(), im.negate());
    }

    Complex conj() {
        return new Complex(re, im.negate());
    }

    Real equalTo(Complex other) {
        return re.equalTo(other.re).and(im.equalTo(other.im));
    }

    /** Returns the squared modulus. */
    Real norm() {
        return re.square().plus(im.square());
    }

    Real abs() {
        return Powers.hypot(re, im);
    }

    Real arg() {
        return Trigonometry.atan2(im, re);
    }

    /** Returns the point of the Riemann sphere, on which all infinities are one. */
    Complex proj() {
        Real infinity = Real.of(Double.POSITIVE_INFINITY);
        return select(
                re.abs().equalTo(infinity).or(im.abs().equalTo(infinity)),
                new Complex(infinity, sign(im).times(0)),
                this);
    }

    Complex exp() {
        return polar(re.exp(), im);
    }

    Complex log() {
        return new Complex(abs().log(), arg());
    }

    /** Takes the larger part from a sum, and the smaller by division, so that nothing cancels. */
    Complex sqrt() {
        return choose(equalTo(ZERO), () -> new Complex(Real.ZERO, im), () -> {
            Real right = re.atLeast(0);
            // Not abs, whose derivative on the imaginary axis would be 0.
            Real larger =
                    abs().plus(Real.select(right, re, re.negate())).times(0.5).sqrt();
            Real smaller = im.over(larger.times(2));
            return select(right, new Complex(larger, smaller), new Complex(smaller, larger).times(sign(im)));
        });
    }

    Complex pow(Complex exponent) {
        if (exponent.im.is(0) && exponent.re.isConstant()) {
            double power = exponent.re.value();
            if (power == Math.rint(power) && Math.abs(power) <= LARGEST_MULTIPLIED_POWER) {
                return power < 0 ? ONE.over(pow((int) -power)) : pow((int) power);
            }
        }
        return choose(
                equalTo(ZERO),
                () -> new Complex(exponent.equalTo(ZERO), Real.ZERO),
                () -> exponent.times(log()).exp());
    }

    private Complex pow(int power) {
        if (power <= 1) {
            return power == 0 ? ONE : this;
        }
        Complex even = times(this).pow(power / 2);
        return power % 2 == 0 ? even : even.times(this);
    }

    Complex sinh() {
        return new Complex(
                Trigonometry.sinh(re).times(Trigonometry.cos(im)),
                Trigonometry.cosh(re).times(Trigonometry.sin(im)));
    }

    Complex cosh() {
        return new Complex(
                Trigonometry.cosh(re).times(Trigonometry.cos(im)),
                Trigonometry.sinh(re).times(Trigonometry.sin(im)));
    }

    /** From the addition theorem, with t = tanh(re) and u = tan(im). No term grows with re. */
    Complex tanh() {
        Real t = Trigonometry.tanh(re);
        Real u = Trigonometry.tan(im);
        Real oneLessSquare =
                re.times(2).invLogit().times(re.times(-2).invLogit()).times(4);
        return new Complex(t.times(u.square().plus(1)), u.times(oneLessSquare))
                .over(t.times(u).square().plus(1));
    }

    Complex sin() {
        return timesI().sinh().overI();
    }

    Complex cos() {
        return timesI().cosh();
    }

    Complex tan() {
        return timesI().tanh().overI();
    }

    // The inverse functions are those of Kahan (1987), "Branch cuts for complex elementary functions".

    Complex asin() {
        Complex below = negate().shifted(1).sqrt();
        Complex above = shifted(1).sqrt();
        return new Complex(
                Trigonometry.atan2(re, below.times(above).re),
                Trigonometry.asinh(below.conj().times(above).im));
    }

    Complex acos() {
        Complex below = negate().shifted(1).sqrt();
        Complex above = shifted(1).sqrt();
        return new Complex(
                Trigonometry.atan2(below.re, above.re).times(2),
                Trigonometry.asinh(above.conj().times(below).im));
    }

    Complex acosh() {
        Complex below = shifted(-1).sqrt();
        Complex above = shifted(1).sqrt();
        return new Complex(
                Trigonometry.asinh(below.conj().times(above).re),
                Trigonometry.atan2(below.im, above.re).times(2));
    }

    Complex atanh() {
        Real gap = re.oneMinus();
        return new Complex(
                re.times(4).over(gap.square().plus(im.square())).log1p().times(0.25),
                Trigonometry.atan2(im.times(2), gap.times(re.plus(1)).minus(im.square()))
                        .times(0.5));
    }

    Complex asinh() {
        return timesI().asin().overI();
    }

    Complex atan() {
        return timesI().atanh().overI();
    }

    private Complex shifted(double real) {
        return new Complex(re.plus(real), im);
    }

    private Complex timesI() {
        return new Complex(im.negate(), re);
    }

    private Complex overI() {
        return new Complex(im, re.negate());
    }

    /** Returns 1 or -1. The inverse tells -0 from 0. */
    private static Real sign(Real x) {
        return Real.select(x.lessThan(0).or(x.detach().inverse().lessThan(0)), Real.of(-1), Real.ONE);
    }
}
