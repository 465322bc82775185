"""A model that is two Python functions."""

import json
import os
import pickle
import shutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Any

from ._errors import BadInputError


@dataclass(frozen=True)
class Model:
    """A likelihood and a prior as dynesty and nautilus take them. They run in worker processes, one for each core.

    log_likelihood: from an array of `ndim` parameters to a number, with all its constants; -inf where impossible.
    prior_transform: from a uniform point of the unit cube to a draw of the parameters from their prior.
    names: of the parameters in order, where "f[3]" is a vector of three. Without them, they are the vector `x`.
    vectorised: whether each function takes an array with a row for each point, and answers for all rows.
    gradient: the derivatives of `log_likelihood` by the parameters.
    seconds_per_call: roughly what a call takes. It sizes tasks and searches, and is never measured.
    timeout_seconds: the longest wait for a call, after which the run fails and names the point.
    python: the interpreter of the workers, where a cluster's machines do not have this one.
    """

    log_likelihood: Callable[[Any], Any]
    prior_transform: Callable[[Any], Any]
    ndim: int
    _: KW_ONLY
    names: Sequence[str] | None = None
    vectorised: bool = False
    gradient: Callable[[Any], Any] | None = None
    seconds_per_call: float | None = None
    timeout_seconds: float | None = None
    python: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        for name in ["log_likelihood", "prior_transform"] + ["gradient"] * (self.gradient is not None):
            if not callable(getattr(self, name)):
                raise BadInputError(f"{name} must be a function, not {getattr(self, name)!r}")
        if isinstance(self.names, str):
            raise BadInputError("names must be a list, with a name for each parameter")


def write_worker(model: Model, folder: Path) -> Path:
    """Writes all that a worker needs into a new folder, and returns the file that describes it to zhat."""
    import cloudpickle

    functions = (model.log_likelihood, model.prior_transform, model.gradient, model.ndim, model.vectorised)
    try:
        pickled = cloudpickle.dumps(functions)
    except (pickle.PicklingError, TypeError, RuntimeError) as cause:
        raise BadInputError(f"the model's functions cannot be sent to a worker: {cause}") from cause
    folder.mkdir()
    surroundings = (os.getcwd(), [os.path.abspath(entry) for entry in sys.path])
    (folder / "model.pickle").write_bytes(pickle.dumps(surroundings) + pickled)
    shutil.copy(Path(__file__).with_name("_worker.py"), folder)
    description = {
        "command": [os.fspath(model.python or sys.executable), "_worker.py"],
        "files": ["_worker.py", "model.pickle"],
        "dimension": model.ndim,
        "names": None if model.names is None else list(model.names),
        "gradient": model.gradient is not None,
        "seconds_per_call": model.seconds_per_call,
        "timeout_seconds": model.timeout_seconds,
    }
    given = {field: value for field, value in description.items() if value is not None}
    file = folder / "model.json"
    file.write_text(json.dumps(given, default=lambda number: number.item()), encoding="utf-8")
    return file
