"""Estimates log Z of likelihoods in Python whose answers are known, and times what zhat adds to a call.

    ZHAT_HOME=$PWD PYTHONPATH=clients/python/src python3 benchmarks/clients/likelihood.py [NAME...] [--seeds N]
"""

import argparse
import math
import tempfile
import timeit

import numpy as np

import zhat

LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)


def normal(x):
    return -0.5 * (x @ x) - 3 * LOG_ROOT_TWO_PI


def eggbox(x):
    """Feroz, Hobson and Bridges 2009. Its log Z is by quadrature."""
    return (2 + math.cos(x[0] / 2) * math.cos(x[1] / 2)) ** 5


def loggamma(x):
    """Beaujean and Caldwell 2013, for a row of 30 coordinates each. Every factor integrates to 1."""
    def skewed(z):
        return z - np.exp(z)

    def bell(z):
        return -0.5 * z**2 - LOG_ROOT_TWO_PI

    first = np.logaddexp(skewed(x[:, 0] - 10), skewed(x[:, 0] + 10))
    second = np.logaddexp(bell(x[:, 1] - 10), bell(x[:, 1] + 10))
    return first + second - math.log(4) + skewed(x[:, 2:16] - 10).sum(axis=1) + bell(x[:, 16:] - 10).sum(axis=1)


PROBLEMS = {
    "normal": (zhat.Model(normal, lambda u: 20 * u - 10, 3), -3 * math.log(20)),
    "eggbox": (zhat.Model(eggbox, lambda u: 10 * math.pi * u, 2), 235.85594),
    "loggamma": (zhat.Model(loggamma, lambda u: 60 * u - 30, 30, vectorised=True), -30 * math.log(60)),
}


def estimate(model, **flags):
    with tempfile.TemporaryDirectory() as scratch:
        fit = zhat.evidence(model, out=scratch, no_report=True, **flags)
    work = fit.json["work"]
    return fit, work["densities"] + work["gradients"], work["compute_seconds"]


def accuracy(name, seeds):
    model, exact = PROBLEMS[name]
    for seed in range(1, seeds + 1):
        fit, calls, seconds = estimate(model, seed=seed, target_se=0.05)
        verdict = "reliable" if fit.reliable else "not reliable"
        print(f"{name}, seed {seed}: off by {fit.log_z - exact:+.3f}, se {fit.se:.3f}, {verdict},"
              f" {calls:,} calls, {seconds:.1f} s", flush=True)


def overhead():
    """The two runs share a pilot, so they differ by batches of importance draws, the making of those draws included."""
    model = PROBLEMS["normal"][0]
    (_, few, short), (_, many, long) = (
        estimate(model, seed=1, target_se=se, master="threads[1]", max_evaluations=10**7) for se in (0.05, 0.0003))
    point = np.full(3, 0.5)
    own = min(timeit.repeat(lambda: model.log_likelihood(model.prior_transform(point)), number=10**4)) / 10**4
    print(f"a batched call: {1e6 * (long - short) / (many - few):.1f} µs over {many - few:,} calls,"
          f" of which the two functions take {1e6 * own:.1f} µs")


parser = argparse.ArgumentParser()
parser.add_argument("names", nargs="*", default=[*PROBLEMS, "overhead"], help=f"of {', '.join(PROBLEMS)} and overhead")
parser.add_argument("--seeds", type=int, default=5)
arguments = parser.parse_args()
for wanted in arguments.names:
    if wanted == "overhead":
        overhead()
    else:
        accuracy(wanted, arguments.seeds)
