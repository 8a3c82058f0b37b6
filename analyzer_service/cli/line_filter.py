"""Standard input to standard output, one line for each line."""

from collections.abc import Callable

from analyzer_service.errors import LimitError
from analyzer_service.inputs.decoding import read_lines, source_name
from analyzer_service.limits import MAX_TEXT_CHARACTERS


def filter_lines(change: Callable[[str], str]) -> None:
    for number, line in read_lines("-"):
        if len(line) > MAX_TEXT_CHARACTERS:
            cause = f"the line is longer than the limit of {MAX_TEXT_CHARACTERS:,} characters"
            raise LimitError(cause, source_name("-"), number)
        print(change(line), flush=True)  # a program at the other end of a pipe may be waiting for it
