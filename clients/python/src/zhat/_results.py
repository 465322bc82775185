"""What commands return. Every number in here is zhat's own."""

import html
import json
import math
import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ._errors import BadInputError, ZhatError
from ._process import execute

if TYPE_CHECKING:
    import pandas
    import xarray

    from ._draws import Array

# ArviZ's names and types for the sampler's columns.
_SAMPLE_STATS = {
    "lp__": ("lp", float),
    "accept_stat__": ("acceptance_rate", float),
    "stepsize__": ("step_size", float),
    "treedepth__": ("tree_depth", int),
    "n_leapfrog__": ("n_steps", int),
    "divergent__": ("diverging", bool),
    "energy__": ("energy", float),
}


def local_name(file: Path) -> str:
    """Names a file on this machine, also where Hadoop's settings would take a bare path for one of their own."""
    return f"file:{file}" if "HADOOP_CONF_DIR" in os.environ else str(file)


class Diagnostic(NamedTuple):
    """A warning, with a stable word for scripts."""

    code: str
    message: str
    unreliable: bool


@dataclass(frozen=True)
class Report:
    """A run's report.html, which a notebook shows inline."""

    path: Path

    def _repr_html_(self) -> str:
        page = html.escape(self.path.read_text(encoding="utf-8"))
        style = "width: 100%; height: 80vh; border: 0"
        return f'<iframe sandbox="allow-scripts allow-downloads" style="{style}" srcdoc="{page}"></iframe>'


class Result:
    """A command's answer. `json` is all of it, as `--json` prints it."""

    def __init__(self, answer: dict[str, Any]) -> None:
        self.json = answer

    @property
    def reliable(self) -> bool:
        """Whether no warning forbids using the numbers."""
        return bool(self.json["reliable"])

    @property
    def warnings(self) -> list[Diagnostic]:
        return [Diagnostic(each["code"], each["message"], each["unreliable"]) for each in self.json["warnings"]]

    def _verdict(self) -> str:
        return "reliable" if self.reliable else "NOT RELIABLE"


def _table(rows: list[dict[str, Any]], index: str) -> "pandas.DataFrame":
    import pandas

    cells = [{key: math.nan if cell is None else cell for key, cell in row.items()} for row in rows]
    return pandas.DataFrame(cells or {index: []}).set_index(index)


class Comparison(Result):
    """Runs side by side, by `compare` or by `loo`."""

    def summary(self) -> "pandas.DataFrame":
        """Returns a row for each run, indexed by its folder."""
        rows = self.json["models" if self.json["command"] == "compare" else "runs"]
        return _table([{key: cell for key, cell in row.items() if key != "pointwise"} for row in rows], "run")

    def __repr__(self) -> str:
        return f"{self.summary().to_string()}\n({self._verdict()})"


class Fit(Result):
    """A finished run. Its draws stay in `folder` until they are asked for."""

    def __init__(self, answer: dict[str, Any], folder: str, conf: Mapping[str, object] | None = None) -> None:
        super().__init__(answer)
        self.folder = folder
        self._conf = [f"--conf={key}={value}" for key, value in (conf or {}).items()]

    @property
    def log_z(self) -> float:
        """The log evidence."""
        return self._evidence("log_z")

    @property
    def se(self) -> float:
        """The standard error of `log_z`."""
        return self._evidence("se")

    def _evidence(self, field: str) -> float:
        if "evidence" not in self.json:
            raise AttributeError(f"this run has no {field}; zhat.evidence estimates it")
        value = self.json["evidence"][field]
        return math.nan if value is None else float(value)

    def summary(self) -> "pandas.DataFrame":
        """Returns a row for each scalar, indexed by its name."""
        return _table(self.json["variables"], "name")

    @property
    def variables(self) -> list[str]:
        """The names of the variables that have draws."""
        return [name for name in self._draws if name not in _SAMPLE_STATS]

    @property
    def labels(self) -> dict[str, list[str]]:
        """For each column of the data that names groups, the labels in the order of the draws' axes."""
        return dict(self.json.get("labels", {}))

    def draws(self, name: str) -> "Array":
        """Returns an array of (chains, draws, ...). Weighted draws are resampled into one chain of equal weights."""
        if name not in self._draws:
            raise BadInputError(f"the run has no draws of {name}; it has {', '.join(self.variables)}")
        return self._draws[name].copy()

    def to_xarray(self, group: Literal["posterior", "sample_stats"] = "posterior") -> "xarray.Dataset":
        """Returns the variables or the sampler's columns, with ArviZ's names for them and for their dimensions."""
        import xarray

        if group == "posterior":
            arrays = {name: self.draws(name) for name in self.variables}
        elif group == "sample_stats":
            arrays = {known: self.draws(name).astype(kind) for name, (known, kind) in _SAMPLE_STATS.items()}
        else:
            raise BadInputError(f"group must be posterior or sample_stats, not {group}")
        dataset = xarray.Dataset({
            name: (["chain", "draw", *(f"{name}_dim_{axis}" for axis in range(array.ndim - 2))], array)
            for name, array in arrays.items()
        })
        labelled = {
            f"{name}_dim_{axis}": self.labels[column]
            for name, columns in self.json.get("labelled_axes", {}).items()
            for axis, column in enumerate(columns)
            if column
        }
        return dataset.assign_coords({axis: labelled.get(axis, range(size)) for axis, size in dataset.sizes.items()})

    def report(self) -> Report:
        """Returns the report, and writes it first if the run did not."""
        if not os.path.isdir(self.folder):
            raise ZhatError(f"{self.folder} is not a folder on this machine; fetch its report.html from there")
        self._require_unchanged()
        page = Path(self.folder, "report.html")
        if not page.exists():
            execute(["report", "--json", "--", self.folder])
        return Report(page)

    @cached_property
    def _draws(self) -> dict[str, "Array"]:
        from . import _draws

        self._require_unchanged()
        with tempfile.TemporaryDirectory(prefix="zhat-") as scratch:
            place = Path(self.folder)
            if not (place / "chain-1.csv").exists():
                place = Path(scratch)
                execute(["export", "--json", f"--out={local_name(place)}", *self._conf, "--", self.folder])
            numbered = {file: file.stem.removeprefix("chain-") for file in place.glob("chain-*.csv")}
            files = [file for file, number in numbered.items() if number.isdigit()]
            return _draws.read(sorted(files, key=lambda file: int(numbered[file])))

    def _require_unchanged(self) -> None:
        stored = Path(self.folder, "result.json")
        if stored.parent.is_dir() and not (stored.exists() and json.loads(stored.read_bytes()) == self.json):
            raise ZhatError(f"the run in {self.folder} has since been extended or replaced; zhat.load opens it anew")

    def _repr_html_(self) -> str | None:
        return self.report()._repr_html_() if Path(self.folder, "report.html").exists() else None

    def __repr__(self) -> str:
        evidence = f"log Z = {self.log_z:.4f}, se {self.se:.2g}, " if "evidence" in self.json else ""
        return f"<zhat.Fit by {self.json['method']}: {evidence}{self._verdict()}, in {self.folder}>"
