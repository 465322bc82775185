"""Writes values.csv, the answers for ScalarFunctionsTest, with mpmath at 400 digits: python3 values.py > values.csv"""
from mpmath import *

mp.dps = 400


def at(*points):
    return [p if isinstance(p, tuple) else (p,) for p in points]


def logistic(x):
    return 1 / (1 + exp(-x))


def root(f, start):
    return findroot(f, (start, start * (1 + mpf(10) ** -6)), tol=mpf(10) ** -300, maxsteps=200)


def log_quantile(log_p):
    if log_p > -log(2):
        return -log_quantile(log(-expm1(log_p)))
    return root(lambda z: log(ncdf(z)) - log_p, -sqrt(-2 * log_p))


def inc_beta(a, b, x):
    return x**a * (1 - x) ** b / (a * beta(a, b)) * hyp2f1(a + b, 1, a + 1, x, maxterms=10**6)


def inv_inc_beta(a, b, p):
    with workdps(90):
        bracket = [mpf(-300), mpf(30)]
        for _ in range(280):
            middle = sum(bracket) / 2
            bracket[betainc(a, b, 0, logistic(middle), regularized=True) > p] = middle
        return logistic(middle)


def owens_t(h, a):
    with workdps(70):
        area = quad(lambda x: exp(-((h * x) ** 2) / 2) / (1 + x * x), linspace(0, a, 9))
        return exp(-h * h / 2) * area / (2 * pi)


def log_gamma(x):
    return re(loggamma(x))


LINE = at(-30.0, -1e-9, 0.1, 0.7, 25.0)
UNIT = at(1e-12, 0.3, 0.999)
POSITIVE = at(1e-100, 0.4, 8.0, 1e100)
SHAPES = at(-4.3, 1e-20, 0.3, 0.999, 1.3, 2.001, 4.5, 9.99, 10.0, 150.5)
STEPS = at(-2.7, 0.49, 3.2)
PAIRS = at((2.5, -1.1), (-7.3, 2.0), (0.1, 30.0))
BETAS = at((0.01, 0.3), (2.5, 7.0), (40.0, 55.5), (0.5, 1e12))
NORMAL = at(-26.0, -3.0, -0.4, 0.0, 1e-8, 0.6, 2.2, 26.0)
QUANTILES = at(1e-300, 1e-20, 1e-5, 0.06, 0.2, 0.6, 0.999)
GAMMAS = at((0.001, 0.2), (0.5, 1e-30), (3.0, 2.0), (3.0, 9.0), (7.5, 600.0), (200.0, 20.0), (1e5, 100300.0), (1e5, 99900.0))
BESSEL = at((0, 1e-10), (1, 0.5), (0, 7.0), (-3, 7.0), (2, 24.0), (5, 26.0), (40, 30.0), (60, 1.0), (1, 600.0))

# An argument with a decimal point is real, and gets a derivative.
FUNCTIONS = {
    "abs fabs": (fabs, STEPS),
    "floor": (floor, STEPS),
    "ceil": (ceil, STEPS),
    "round": (nint, STEPS),
    "trunc": (int, STEPS),
    "step int_step": (lambda x: x > 0, STEPS),
    "fmod": (lambda x, y: x - y * int(x / y), PAIRS),
    "fdim": (lambda x, y: max(x - y, 0), PAIRS),
    "fmin min": (min, PAIRS),
    "fmax max": (max, PAIRS),
    "sqrt": (sqrt, POSITIVE),
    "cbrt": (lambda x: sign(x) * cbrt(abs(x)), LINE),
    "square": (lambda x: x * x, STEPS),
    "inv": (lambda x: 1 / x, STEPS),
    "inv_sqrt": (lambda x: x**-0.5, POSITIVE),
    "inv_square": (lambda x: x**-2, STEPS),
    "exp": (exp, LINE),
    "exp2": (lambda x: 2**x, LINE),
    "expm1": (expm1, LINE + at(0.124, 0.126)),
    "pow operator^": (power, at((2.5, -1.1), (0.1, 30.0), (-1.5, 7), (-1.5, -2), (3.0, 0), (1.01, 100))),
    "hypot": (hypot, PAIRS + at((3e200, 4e200))),
    "ldexp": (lambda x, n: x * 2**n, at((1.5, -3), (-0.3, 40))),
    "fma": (lambda x, y, z: x * y + z, at((1.5, -2.0, 0.3))),
    "log": (log, POSITIVE),
    "log2": (lambda x: log(x, 2), POSITIVE + at(0.999999)),
    "log10": (log10, POSITIVE),
    "log1p": (log1p, UNIT),
    "log1m": (lambda x: log1p(-x), UNIT),
    "log1p_exp": (lambda x: log1p(exp(x)), LINE + at(800.0)),
    "log1m_exp": (lambda x: log1p(-exp(x)), at(-700.0, -2.0, -0.3, -1e-20)),
    "logit": (lambda p: log(p / (1 - p)), UNIT),
    "inv_logit": (logistic, LINE),
    "log_inv_logit": (lambda x: log(logistic(x)), LINE),
    "log1m_inv_logit": (lambda x: log(logistic(-x)), LINE),
    "inv_cloglog": (lambda x: -expm1(-exp(x)), at(-30.0, 0.1, 3.0)),
    "log_sum_exp": (lambda x, y: log(exp(x) + exp(y)), PAIRS + at((-900.0, -901.0))),
    "log_diff_exp": (lambda x, y: log(exp(x) - exp(y)), at((2.5, -1.1), (-900.0, -900.001))),
    "log_inv_logit_diff": (lambda x, y: log(logistic(x) - logistic(y)), at((2.5, -1.1), (60.0, 59.0), (-800.0, -801.0))),
    "lmultiply multiply_log": (lambda x, y: x * log(y), at((2.5, 0.3), (0.0, 4.0))),
    "binary_log_loss": (lambda y, p: -log(p if y else 1 - p), at((0, 0.3), (1, 0.3))),
    "log_mix": (lambda w, x, y: log(w * exp(x) + (1 - w) * exp(y)), at((0.3, -1.0, 2.0), (0.9, -900.0, -902.0))),
    "sin": (sin, STEPS),
    "cos": (cos, STEPS),
    "tan": (tan, STEPS),
    "asin": (asin, UNIT),
    "acos": (acos, UNIT),
    "atan": (atan, STEPS),
    "atan2": (atan2, PAIRS),
    "sinh": (sinh, LINE),
    "cosh": (cosh, STEPS),
    "tanh": (tanh, LINE),
    "asinh": (asinh, LINE + at(1e200)),
    "acosh": (acosh, at(1.0000001, 3.0, 1e200)),
    "atanh": (atanh, UNIT),
    "erf": (erf, NORMAL),
    "erfc": (erfc, NORMAL),
    "Phi": (ncdf, NORMAL + at(-37.0)),
    "std_normal_lcdf": (lambda z: log(ncdf(z)), NORMAL + at(-1e3, -1e20)),
    "Phi_approx": (lambda x: logistic(0.07056 * x**3 + 1.5976 * x), STEPS),
    "inv_Phi std_normal_qf": (lambda p: log_quantile(log(p)), QUANTILES),
    "inv_erfc": (lambda x: -log_quantile(log(x / 2)) / sqrt(2), at(1e-100, 0.3, 1.9)),
    "std_normal_log_qf": (log_quantile, at(-1e4, -740.0, -20.0, -1.0, -1e-30)),
    "owens_t": (owens_t, at((0.0, 0.5), (0.7, -0.9), (-2.0, 3.0), (0.05, 40.0), (6.0, 1.2), (20.0, 0.2))),
    "tgamma": (gamma, SHAPES),
    "lgamma": (log_gamma, SHAPES + at(1e200)),
    "digamma": (digamma, SHAPES),
    "trigamma": (lambda x: psi(1, x), SHAPES),
    "lmgamma": (lambda n, x: n * (n - 1) * log(pi) / 4 + sum(log_gamma(x - j / 2) for j in range(int(n))), at((1, 2.5), (4, 3.3))),
    "beta": (beta, BETAS),
    "lbeta": (lambda a, b: log(beta(a, b)), BETAS),
    "choose": (binomial, at((5, 2), (33, 16), (3, 4), (7, 0))),
    "lchoose binomial_coefficient_log": (lambda n, k: log(binomial(n, k)), at((7.5, 2.2), (1e10, 3.0), (900, 899), (0.5, -0.5))),
    "rising_factorial": (rf, at((2.5, 4), (-2.5, 3), (3.0, 0))),
    "falling_factorial": (ff, at((7.5, 4), (2.0, 5))),
    "log_rising_factorial": (lambda x, n: log(rf(x, n)), BETAS + at((1e15, 3.0))),
    "log_falling_factorial": (lambda x, n: log(ff(x, n)), at((7.5, 2.2), (1e12, 5.0))),
    "gamma_p": (lambda a, x: x**a * exp(-x) / gamma(a + 1) * hyp1f1(1, a + 1, x, maxterms=10**6), GAMMAS),
    "gamma_q": (lambda a, x: 1 - x**a * exp(-x) / gamma(a + 1) * hyp1f1(1, a + 1, x, maxterms=10**6), GAMMAS),
    "inc_beta": (inc_beta, at((0.1, 0.2, 0.3), (2.0, 3.0, 0.1), (2.0, 3.0, 0.7), (30.0, 4.5, 1e-6), (800.0, 1200.0, 0.41), (0.5, 3000.0, 0.001))),
    "inv_inc_beta": (inv_inc_beta, at((0.1, 0.2, 0.3), (2.5, 3.3, 0.99), (30.2, 4.5, 1e-12))),
    "bessel_first_kind": (besselj, BESSEL + at((3, -2.0))),
    "bessel_second_kind": (bessely, BESSEL),
    "modified_bessel_first_kind": (lambda n, x: besseli(abs(n), x), BESSEL + at((3, -2.0))),
    "modified_bessel_second_kind": (besselk, BESSEL),
    "log_modified_bessel_first_kind": (lambda v, x: log(besseli(v, x)), at((-0.5, 0.3), (2.5, 7.0), (0.3, 1e4), (300.0, 2.0), (90.0, 900.0))),
    "lambert_w0": (lambda x: re(lambertw(x)), at(-0.3678, -0.3, -0.2, 1e-9, 3.0, 1e300)),
    "lambert_wm1": (lambda x: re(lambertw(x, -1)), at(-0.3678, -0.3, -0.24, -1e-300)),
    "hypergeometric_1F0": (lambda a, z: (1 - z) ** -a, at((2.5, 0.4))),
    "hypergeometric_2F1": (hyp2f1, at((1.5, 0.3, 2.2, 0.9), (1.5, 0.3, 2.2, -7.0), (-3, 2.5, 1.5, 4.0), (-2.0, 2.5, 1.5, 0.3), (0.5, 0.3, 6.2, 0.99))),
}


def slope(f, x, i):
    step = (abs(x[i]) or 1) * mpf(10) ** -25
    moved = lambda by: mpf(f(*x[:i], x[i] + by, *x[i + 1 :]))
    return (moved(step) - moved(-step)) / (2 * step)


print("# Written by values.py. Names, arguments, value, derivatives by the real arguments.")
for names, (f, points) in FUNCTIONS.items():
    for point in points:
        x = [mpf(a) for a in point]
        slopes = [repr(float(slope(f, x, i))) for i, a in enumerate(point) if isinstance(a, float)]
        print(names, " ".join(map(repr, point)), float(f(*x)), " ".join(slopes), sep=",")
