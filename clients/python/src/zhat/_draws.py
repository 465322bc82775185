"""Reads the CmdStan files that zhat exports."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_INDEXES = re.compile(r"(?:\.\d+)+")


def read(files: Sequence[Path]) -> dict[str, Array]:
    """Returns each variable and each of the sampler's columns as an array of (chains, draws, ...)."""
    chains = [_read_chain(file) for file in files]
    table = np.stack([rows for _, rows in chains])
    elements: dict[str, list[tuple[int, list[int]]]] = {}
    for column, name in enumerate(chains[0][0]):
        indexes = [int(index) - 1 for run in _INDEXES.findall(name) for index in run[1:].split(".")]
        elements.setdefault(_variable(name), []).append((column, indexes))
    return {name: _gather(table, found) for name, found in elements.items()}


def _read_chain(file: Path) -> tuple[list[str], Array]:
    with file.open(encoding="utf-8") as lines:
        settings = {}
        while (line := next(lines)).startswith("#"):
            key, _, value = line[1:].partition("=")
            settings[key.strip()] = value.strip()
        rows = np.loadtxt(lines, delimiter=",", ndmin=2)
    # Any saved warm-up comes first.
    return line.strip().split(","), rows[-(int(settings["num_samples"]) // int(settings["thin"])):]


def _variable(column: str) -> str:
    """Returns `a` for `a.1.2`, and for a tuple's field `t[].2` for `t.5:2.3`."""
    bare = _INDEXES.sub(lambda run: "[" + "," * (run[0].count(".") - 1) + "]", column)
    return re.sub(r"\[,*]$", "", bare).replace(":", ".")


def _gather(table: Array, elements: list[tuple[int, list[int]]]) -> Array:
    columns = [column for column, _ in elements]
    indexes = np.array([index for _, index in elements], dtype=int)
    places = np.empty(indexes.max(axis=0) + 1, dtype=int)
    places[tuple(indexes.T)] = columns if places.ndim else columns[0]
    return np.take(table, places, axis=2)
