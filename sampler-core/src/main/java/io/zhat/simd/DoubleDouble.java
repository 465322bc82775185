package io.zhat.simd;

/** A number of about 32 digits as an unevaluated sum (Dekker 1971). It makes the tables of {@link PortableMath}. */
record DoubleDouble(double high, double low) {
    static DoubleDouble of(double value) {
        return new DoubleDouble(value, 0);
    }

    private static DoubleDouble sum(double large, double small) {
        double high = large + small;
        return new DoubleDouble(high, large - high + small);
    }

    DoubleDouble plus(DoubleDouble other) {
        double sum = high + other.high;
        double part = sum - high;
        return sum(sum, (high - (sum - part)) + (other.high - part) + low + other.low);
    }

    DoubleDouble times(DoubleDouble other) {
        double product = high * other.high;
        return sum(product, Math.fma(high, other.high, -product) + high * other.low + low * other.high);
    }

    DoubleDouble over(double divisor) {
        double quotient = high / divisor;
        return sum(quotient, (Math.fma(-quotient, divisor, high) + low) / divisor);
    }

    DoubleDouble sqrt() {
        double root = Math.sqrt(high);
        return sum(root, (Math.fma(-root, root, high) + low) / (2 * root));
    }

    /** Returns log x = 2 atanh((x - 1) / (x + 1)), for an x of few bits between 1/2 and 2. */
    static DoubleDouble log(double x) {
        DoubleDouble power = of(x - 1).over(x + 1);
        DoubleDouble square = power.times(power);
        DoubleDouble sum = of(0);
        for (int odd = 1; Math.abs(power.high) > 0x1p-90; odd += 2) {
            sum = sum.plus(power.over(odd));
            power = power.times(square);
        }
        return sum.plus(sum);
    }
}
