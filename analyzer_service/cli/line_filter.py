"""The lines of a TEXT, of `--input` or of standard input, for commands that answer line by line."""

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from analyzer_service.cli.terminal import progress
from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import read_lines, source_name, system_text
from analyzer_service.limits import MAX_TEXT_CHARACTERS


def given_lines(text: str | None, source: Path | None, *, normalize: bool = True) -> Iterable[str]:
    """Checks the arguments at once, and reads as the lines are asked for. A TEXT stays in one piece."""
    if text is not None and source is not None:
        raise InputError("give a TEXT or --input FILE, not both")
    if text is not None:
        return [system_text(text, normalize=normalize)]
    if source is None and os.isatty(0):
        raise InputError("give a TEXT, or --input FILE (- is standard input)")
    lines = _within_limit(source or Path("-"), normalize)
    # On a terminal the results show the progress, and a bar would write over them or over what is typed.
    return lines if os.isatty(1) or source in (None, Path("-")) else progress(lines, "Lines")


def filter_lines(lines: Iterable[str], change: Callable[[str], str]) -> None:
    for text in lines:
        for line in text.split("\n"):
            print(change(line), flush=True)  # a program at the other end of a pipe may be waiting for it


def _within_limit(source: Path, normalize: bool) -> Iterator[str]:
    for number, line in read_lines(source, normalize=normalize):
        if len(line) > MAX_TEXT_CHARACTERS:
            cause = f"the line is longer than the limit of {MAX_TEXT_CHARACTERS:,} characters"
            raise LimitError(cause, source_name(source), number)
        yield line
