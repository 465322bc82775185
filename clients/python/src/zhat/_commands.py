"""One function for each command."""

import json
import os
import secrets
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ._arguments import Arguments
from ._errors import BadInputError, Interrupted, RunError
from ._model import Model
from ._process import execute, warn
from ._results import Comparison, Fit

# A path, a Stan program's text, or Python functions.
AnyModel = str | os.PathLike[str] | Model
# A fit, or its folder.
AnyRun = str | os.PathLike[str] | Fit


def run(command: str, *operands: object, **flags: object) -> dict[str, Any]:
    """Runs any command, such as `check`, with the command line's own defaults, and returns its JSON.

    True gives a flag without a value, False and None leave it out, and a list repeats it. A dict or a DataFrame stands
    for a file that holds it, and a fit for its folder. A trailing underscore is dropped, as in `from_`.
    """
    with tempfile.TemporaryDirectory(prefix="zhat-") as scratch:
        return execute(Arguments(Path(scratch)).words(command, operands, flags))


def sample(model: AnyModel, data: object = None, **flags: object) -> Fit:
    """Draws from the posterior. `data` is a dict, a DataFrame, a path, or a list of those."""
    # Exporting the draws in the same process saves starting a second one.
    return _begin("sample", [model], {"data": data, "stan_csv": True, **flags})


def evidence(model: AnyModel, data: object = None, **flags: object) -> Fit:
    """Estimates the log evidence `log_z`, with its standard error `se`."""
    return _begin("evidence", [model], {"data": data, "normalise_priors": True, **flags})


def laplace(model: AnyModel, data: object = None, **flags: object) -> Fit:
    """Finds the mode, and the normal approximation there."""
    return _begin("laplace", [model], {"data": data, "normalise_priors": True, **flags})


def pathfinder(model: AnyModel, data: object = None, **flags: object) -> Fit:
    """Makes quick, approximate draws."""
    return _begin("pathfinder", [model], {"data": data, **flags})


def predict(model: AnyModel | list[AnyModel], data: object = None, **flags: object) -> Fit:
    """Draws the generated quantities over `from_=fit`, or over the prior with `prior=True`."""
    return _begin("predict", model if isinstance(model, list) else [model], {"data": data, **flags})


def resume(fit: AnyRun, **flags: object) -> Fit:
    """Finishes an interrupted run, or extends a finished one. It runs the model that the folder holds."""
    return _complete("resume", [fit], flags, _folder(fit))


def compare(*fits: AnyRun, **flags: object) -> Comparison:
    """Gives the Bayes factors and the probabilities of models from their evidence runs."""
    return Comparison(run("compare", *fits, **flags))


def loo(*fits: AnyRun, **flags: object) -> Comparison:
    """Cross-validates runs that stored each observation's log likelihood."""
    return Comparison(run("loo", *fits, **flags))


def load(folder: str | os.PathLike[str]) -> Fit:
    """Opens a finished run on this machine, and repeats its warnings. It runs no code from the folder."""
    file = Path(folder, "result.json").absolute()
    try:
        fit = Fit(json.loads(file.read_bytes()), str(file.parent))
    except (OSError, ValueError) as cause:
        raise BadInputError(f"{file.parent} holds no finished run: {cause}") from cause
    for warning in fit.warnings:
        warn(warning.message, warning.unreliable)
    return fit


def _folder(fit: object) -> str:
    return fit.folder if isinstance(fit, Fit) else str(Path(fit)) if isinstance(fit, os.PathLike) else str(fit)


def _begin(command: str, models: Sequence[AnyModel], flags: dict[str, object]) -> Fit:
    """Names the folder here, so that it is known even if the run does not end."""
    if flags.get("out") is None:
        flags["out"] = f"zhat-runs/{time.strftime('%Y%m%d-%H%M%S')}-{command}-{secrets.token_hex(2)}"
    return _complete(command, models, flags, _folder(flags["out"]))


def _complete(command: str, operands: Sequence[object], flags: dict[str, object], folder: str) -> Fit:
    conf = flags.get("conf")
    settings = conf if isinstance(conf, Mapping) else {}
    if "spark.master" not in settings:
        flags.setdefault("master", "threads")
    try:
        answer = run(command, *operands, **flags)
    except RunError as failure:
        failure.folder = folder
        raise
    except KeyboardInterrupt:
        if "://" in folder or Path(folder, "run.json").exists():
            raise Interrupted(folder) from None
        raise
    return Fit(answer, os.path.abspath(answer["run"]) if os.path.isdir(answer["run"]) else answer["run"], settings)
