"""The exceptions and warnings that stand for zhat's exit statuses and messages."""


class ZhatError(Exception):
    """A command failed. The text is zhat's own message."""


class BadInputError(ZhatError, ValueError):
    """The model, the data or an argument was refused."""


class RunError(ZhatError):
    """A run failed, or was not reliable under `strict`. What it had committed is in `folder`."""

    folder: str | None = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run, which `zhat.resume(folder)` finishes."""

    def __init__(self, folder: str) -> None:
        super().__init__(f"zhat.resume({folder!r}) goes on from the last checkpoint")
        self.folder = folder


class ZhatWarning(UserWarning):
    """Something that the user should know about a result."""


class UnreliableWarning(ZhatWarning):
    """A reason not to use a result's numbers."""
