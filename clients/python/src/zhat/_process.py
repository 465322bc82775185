"""Finds zhat, and runs one command of it."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ._errors import BadInputError, RunError, UnreliableWarning, ZhatError, ZhatWarning

_PACKAGE = Path(__file__).parent
_RECORD_SEPARATOR = "\x1e"
_BAD_INPUT = 2
_UNRELIABLE = 3
_INTERRUPTED = 130
# Spark on a cluster can take this long to stop. Killing zhat after that loses nothing more.
_SECONDS_TO_STOP = 30


def launcher() -> list[str]:
    """Returns the words that start zhat: from ZHAT_HOME, else the path, else this package's own copy."""
    if home := os.environ.get("ZHAT_HOME"):
        script = Path(home, "scripts", "zhat")
        if not script.is_file():
            raise ZhatError(f"ZHAT_HOME is {home}, which has no scripts/zhat")
        return ["bash", str(script.absolute())]
    if on_path := shutil.which("zhat"):
        return [on_path]
    own = _PACKAGE / "home" / "scripts" / "zhat"
    if own.is_file():
        return ["bash", str(own)]
    raise ZhatError("zhat was not found. Set ZHAT_HOME to a release or a checkout, or put its scripts/ on the path.")


def execute(words: Sequence[str]) -> dict[str, Any]:
    """Returns a command's JSON. Its progress goes to sys.stderr, and its warnings and errors become Python's."""
    messages = _Messages()
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen(
            [*launcher(), *words],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            env={**os.environ, "ZHAT_MESSAGES": "json"},
            encoding="utf-8",
            errors="replace",
        ) as process:
            try:
                messages.relay(process.stderr or ())
                process.wait()
            finally:
                _stop(process)
        output.seek(0)
        result: dict[str, Any] = json.load(output) if process.returncode in (0, _UNRELIABLE) else {}
    grave = [warning["message"] for warning in result.get("warnings", ()) if warning["unreliable"]]
    if process.returncode == _UNRELIABLE:
        raise RunError("\n".join(["the result is not reliable:", *grave]))
    for message in messages.warnings:
        warn(message, message in grave)
    if process.returncode == _INTERRUPTED:
        raise KeyboardInterrupt
    if process.returncode != 0:
        text = "\n".join(messages.errors) or f"zhat ended with status {process.returncode}: {messages.last_line}"
        raise BadInputError(text) if process.returncode == _BAD_INPUT else RunError(text)
    return result


def warn(message: str, unreliable: bool) -> None:
    """Issues a warning that points at the caller's line, however deep in this package it arises."""
    frame = sys._getframe()
    while frame.f_back is not None and Path(frame.f_code.co_filename).parent == _PACKAGE:
        frame = frame.f_back
    # With no registry of what this line has already been told, so that a second unreliable fit is not silent.
    category = UnreliableWarning if unreliable else ZhatWarning
    warnings.warn_explicit(message, category, frame.f_code.co_filename, frame.f_lineno)


def _stop(process: "subprocess.Popen[str]") -> None:
    """Lets zhat end its workers and its Spark context, if it is still running."""
    if process.poll() is None:
        process.terminate()
        try:
            process.communicate(timeout=_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            process.kill()


class _Messages:
    """What zhat said on standard error."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.errors: list[str] = []
        self.last_line = ""

    def relay(self, lines: Iterable[str]) -> None:
        """Keeps the warnings and errors, and shows the rest as it comes."""
        for line in lines:
            printed, separator, record = line.rpartition(_RECORD_SEPARATOR)
            if separator and record.startswith('{"kind":'):
                self._show(printed)
                self._take(json.loads(record))
            else:
                self._show(line)

    def _take(self, record: dict[str, str]) -> None:
        if record["kind"] == "warning":
            self.warnings.append(record["message"])
        elif record["kind"] == "error":
            self.errors.append(record["message"])
        else:
            self._show(record["message"] + "\n")

    def _show(self, text: str) -> None:
        self.last_line = text.strip() or self.last_line
        print(text, end="", file=sys.stderr, flush=True)
