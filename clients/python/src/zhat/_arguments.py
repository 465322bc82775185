"""Turns Python's values into the words of a command, and into the files that those name."""

import json
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ._errors import BadInputError
from ._model import Model, write_worker
from ._results import Fit, local_name


class Arguments:
    """The words of one command. Files go into `scratch`; a run keeps copies of its own."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._files = 0

    def words(self, command: str, operands: Sequence[object], flags: Mapping[str, object]) -> list[str]:
        """With `=` after each flag and `--` before the operands, no value can be taken for a flag."""
        words = [command, "--json"]
        for name, value in flags.items():
            flag = "--" + name.rstrip("_").replace("_", "-")
            if _is_truth(value):
                words += [flag] if value else []
            elif name == "conf" and isinstance(value, Mapping):
                words += [f"{flag}={key}={item}" for key, item in value.items()]
            elif value is not None:
                words += [f"{flag}={self._value(name, each)}" for each in _each(value)]
        return [*words, "--", *map(self._operand, operands)]

    def _operand(self, operand: object) -> str:
        if isinstance(operand, Model):
            return "worker:" + local_name(write_worker(operand, self._new("worker", "")))
        if isinstance(operand, str) and _is_program(operand):
            return self._text("model", ".stan", operand)
        return self._value("argument", operand)

    def _value(self, name: str, value: Any) -> str:
        if isinstance(value, Fit):
            return value.folder
        if isinstance(value, os.PathLike):
            return str(Path(value).absolute())
        if isinstance(value, Mapping):
            return self._text(name, ".json", _json(value))
        if _is_frame(value):
            return self._text(name, ".csv", _csv(value))
        if isinstance(value, (str, int, float)) or getattr(value, "ndim", None) == 0:
            return str(value)
        raise BadInputError(f"{name} cannot be of the type {type(value).__name__}")

    def _new(self, stem: str, suffix: str) -> Path:
        self._files += 1
        return self._scratch / f"{stem}-{self._files}{suffix}"

    def _text(self, stem: str, suffix: str, text: str) -> str:
        file = self._new(stem, suffix)
        file.write_text(text, encoding="utf-8")
        return local_name(file)


def _is_program(text: str) -> bool:
    return ("{" in text or "\n" in text) and not os.path.exists(text)


def _is_truth(value: object) -> bool:
    return isinstance(value, bool) or (getattr(value, "ndim", None) == 0 and getattr(value, "dtype", None) == bool)


def _is_frame(value: object) -> bool:
    """Does not import pandas, which takes a large share of a small run's time."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def _each(value: Any) -> list[object]:
    return list(value) if isinstance(value, (list, tuple)) or getattr(value, "ndim", None) == 1 else [value]


def _json(variables: Mapping[Any, object]) -> str:
    plain = {}
    for name, value in variables.items():
        try:
            plain[str(name)] = _plain(value)
        except TypeError as unknown:
            raise BadInputError(f"{name} holds {unknown}, which is neither a number nor an array of numbers") from None
    return json.dumps(plain)


def _plain(value: Any) -> object:
    """Returns a value as CmdStan's JSON has it. What is missing becomes null, for zhat to refuse by its index."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, bool):
        return int(value)
    if isinstance(value, (int, float, str)):
        return value
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, Mapping):
        return {str(field): _plain(item) for field, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [_plain(item) for item in value]
    if _is_frame(value):
        return _plain(_without_categories(value, _codes).to_numpy())
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind is None or kind in "mM":  # A date or a duration would pass for its count of nanoseconds.
        raise TypeError(f"a {getattr(value, 'dtype', type(value).__name__)}")
    if str(value.dtype) == "category":
        return _plain(_groups(value))
    if hasattr(value, "tolist"):
        return _plain((value.astype(float) if kind == "f" else value).tolist())
    return _plain(value.to_numpy())


def _codes(categorical: Any) -> list[int | None]:
    """Returns a categorical's own numbering, from 1 as in Stan."""
    codes = getattr(categorical, "cat", categorical).codes
    return [code + 1 if code >= 0 else None for code in codes.tolist()]


def _groups(categorical: Any) -> list[Any]:
    """Returns the labels if zhat would number them as the categorical does, since results then show them."""
    codes, labels = _codes(categorical), list(categorical.dtype.categories)
    are_words = all(isinstance(label, str) and label[:1].isalpha() for label in labels)
    if are_words and not categorical.dtype.ordered and labels == sorted(labels):
        if set(codes) == set(range(1, len(labels) + 1)):
            return list(categorical)
    return codes


def _without_categories(frame: Any, convert: Callable[[Any], list[Any]]) -> Any:
    columns = frame.copy(deep=False)
    for place, dtype in enumerate(frame.dtypes):
        if str(dtype) == "category":
            columns.isetitem(place, sys.modules["pandas"].array(convert(frame.iloc[:, place]), dtype=object))
    return columns


def _csv(frame: Any) -> str:
    """Numbers the rows as R does, so that no table of one column and no first label leaves zhat's reader in doubt."""
    if frame.columns.nlevels > 1:
        raise BadInputError("a DataFrame's columns must have one level of names")
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    table = _without_categories(frame.reset_index(named) if named else frame, _groups)
    table.index = range(1, len(table) + 1)
    return str(table.to_csv(na_rep="NA"))
