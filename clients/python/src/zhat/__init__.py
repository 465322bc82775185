"""Posterior draws and Bayesian evidence for Stan programs and Python likelihoods.

Each function runs the command of its name. Every flag is a keyword, with `_` for `-`.
"""

from ._commands import compare, evidence, laplace, load, loo, pathfinder, predict, resume, run, sample
from ._errors import BadInputError, Interrupted, RunError, UnreliableWarning, ZhatError, ZhatWarning
from ._model import Model
from ._results import Comparison, Diagnostic, Fit, Report, Result

__all__ = [
    "BadInputError",
    "Comparison",
    "Diagnostic",
    "Fit",
    "Interrupted",
    "Model",
    "Report",
    "Result",
    "RunError",
    "UnreliableWarning",
    "ZhatError",
    "ZhatWarning",
    "compare",
    "evidence",
    "laplace",
    "load",
    "loo",
    "pathfinder",
    "predict",
    "resume",
    "run",
    "sample",
]
