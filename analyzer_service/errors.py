"""The errors that a command reports as one message instead of a traceback."""

from pathlib import Path


class BokhapError(Exception):
    """Something outside the user's input failed, such as an engine that does not answer."""

    exit_code = 1


class InputError(BokhapError, ValueError):
    """Bad input. The message names the file and line, where there is one, and the cause."""

    exit_code = 2

    def __init__(self, cause: str, path: str | Path | None = None, line: int | None = None) -> None:
        self.cause, self.path, self.line = cause, path, line
        place = "" if path is None else f"{path}: " if line is None else f"{path}, line {line}: "
        super().__init__(place + cause)


class LimitError(InputError):
    """Input past one of the limits in `analyzer_service.limits`."""
