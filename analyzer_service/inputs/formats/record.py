"""What every format's reader gives."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import Source


class Record(NamedTuple):
    place: Source  # the file, as a message names it
    line: int
    fields: dict[str, Any]
    absent: Sequence[str] = ()  # the columns that a row is too short for


# A record that cannot be read comes as an error, and reading goes on. Only what ends the reading is raised.
Entry = Record | InputError
# Whether these are the names that the caller is looking for, as a table's header or an object's keys.
Recognizer = Callable[[Collection[str]], bool]
