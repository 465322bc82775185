"""Serves a pickled model by the protocol of docs/workers.md. It travels with the run, and needs no zhat package."""

import io
import os
import pickle
import struct
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, BinaryIO

# There is a worker on each core already, and the number of threads can change the last bits of a sum.
for _library in ("OMP", "OPENBLAS", "MKL"):
    os.environ.setdefault(f"{_library}_NUM_THREADS", "1")

import numpy as np  # noqa: E402
from numpy.typing import NDArray  # noqa: E402

Array = NDArray[np.float64]

PROTOCOL = 1
REQUESTS, REPLIES = 3, 4
# The cube root of the precision of a double, which balances rounding against truncation.
RELATIVE_STEP = 6e-6


@dataclass
class Functions:
    """The user's functions, on arrays with a row for each point."""

    log_likelihood: Callable[[Any], Any]
    prior_transform: Callable[[Any], Any]
    gradient: Callable[[Any], Any] | None
    ndim: int
    vectorised: bool

    def _rows(self, name: str, points: Array) -> Array:
        # A function may change its argument, or return the same array each time.
        function, own = getattr(self, name), points.copy()
        if self.vectorised:
            return checked(name, function(own), own.shape)
        for point in own:
            point[:] = checked(name, function(point), point.shape)
        return own

    def transform(self, cube: Array) -> Array:
        return self._rows("prior_transform", cube)

    def likelihood(self, cube: Array) -> Array:
        parameters = self.transform(cube)
        if self.vectorised:
            return checked("log_likelihood", self.log_likelihood(parameters), (len(cube),))
        return np.array([number(self.log_likelihood(point)) for point in parameters])

    def likelihood_and_gradient(self, cube: Array) -> Array:
        answers = np.zeros((len(cube), 1 + self.ndim))
        answers[:, 0] = self.likelihood(cube)
        for point, answer in zip(cube, answers):
            if np.isfinite(answer[0]):
                answer[1:] = self._jacobian(point) @ self._rows("gradient", self.transform(point[None]))[0]
        return answers

    def _jacobian(self, point: Array) -> Array:
        """Returns a row for each axis of the cube, by central differences that stay inside it."""
        steps = np.diag(np.maximum(RELATIVE_STEP * np.minimum(point, 1 - point), np.spacing(point)))
        above, below = np.minimum(point + steps, np.nextafter(1, 0)), point - steps
        slopes: Array = (self.transform(above) - self.transform(below)) / np.diag(above - below)[:, None]
        return slopes


def checked(name: str, value: Any, shape: tuple[int, ...]) -> Array:
    array = np.asarray(value, dtype=float)
    if value is None or (array.shape != shape and not (shape == (1,) and array.size == 1)):
        given = "None" if value is None else f"the shape {array.shape}"
        raise ValueError(f"{name} returned {given}, where an array of the shape {shape} is needed")
    return array.reshape(shape)


def number(value: Any) -> float:
    return value if isinstance(value, float) else float(checked("log_likelihood", value, (1,))[0])


def report(error: Exception) -> bytes:
    """Returns the traceback without this file's frames."""
    told = traceback.TracebackException.from_exception(error)
    told.stack[:] = [frame for frame in told.stack if frame.filename != __file__]
    return "".join(told.format())[-10_000:].encode(errors="replace")


def serve(functions: Functions, requests: BinaryIO, replies: BinaryIO) -> None:
    handlers = {1: functions.transform, 2: functions.likelihood, 3: functions.likelihood_and_gradient}
    replies.write(struct.pack("<i", PROTOCOL))
    replies.flush()
    while header := requests.read(8):
        kind, count = struct.unpack("<ii", header)
        cube = np.frombuffer(requests.read(8 * count * functions.ndim), "<f8").reshape(count, functions.ndim)
        try:
            reply = struct.pack("<i", count) + handlers[kind](cube).astype("<f8", copy=False).tobytes()
        except Exception as error:
            message = report(error)
            reply = struct.pack("<i", -len(message)) + message
        replies.write(reply)
        replies.flush()


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    with open("model.pickle", "rb") as file:
        # The functions find modules and relative paths as they did for the user, if this machine has those.
        directory, path = pickle.load(file)
        sys.path[:0] = path
        if os.path.isdir(directory):
            os.chdir(directory)
        functions = Functions(*pickle.load(file))
    with open(REQUESTS, "rb") as requests, open(REPLIES, "wb") as replies:
        serve(functions, requests, replies)


if __name__ == "__main__":
    main()
