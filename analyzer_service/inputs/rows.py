"""What the readers of tables and of JSON share: a row, the names of its columns, and bad records."""

import logging
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import Source, source_name

log = logging.getLogger(__name__)

# Column names in file order, each with the other names that a header may give it.
Columns = Sequence[str] | Mapping[str, Sequence[str]]
# Told of each bad record. If it returns, reading goes on with the next one.
ErrorHandler = Callable[[InputError], None]

MAX_TITLE_LINES = 30
# Comes along when data is copied from Markdown.
CODE_FENCE = "```"


class Row(NamedTuple):
    line: int
    values: dict[str, str]  # the wanted columns that the record has, trimmed
    extra: dict[str, Any]  # its other fields, under the file's own names


def stop(error: InputError) -> None:
    raise error


def excerpt(text: str, length: int = 40) -> str:
    """Users' text in a message: short, quoted, and with control characters escaped."""
    return repr(text if len(text) <= length else text[:length] + "…")


def warn_of_title(path: Source, line: int, text: str) -> None:
    log.warning("%s, line %d: skipped as a title: %s", source_name(path), line, excerpt(text))


@lru_cache(maxsize=1024)
def _bare(name: str) -> str:
    """`Query ID`, `query-id` and `query_id` are one name."""
    return re.sub(r"[\s_#-]", "", name).casefold()


class ColumnNames:
    header_is_usual = False  # if so, a table without one gets a warning

    def __init__(self, columns: Columns, optional: Iterable[str] = (), keep: Iterable[str] = ()) -> None:
        """The names in `keep` are not taken as other names of a column."""
        kept, optional = set(map(_bare, keep)), set(optional)
        others = columns if isinstance(columns, Mapping) else dict.fromkeys(columns, ())
        self._spellings = {
            name: [_bare(name), *(each for each in map(_bare, others[name]) if each not in kept)]
            for name in others
        }
        self.all = list(self._spellings)
        self.required = [name for name in self.all if name not in optional]

    def find(self, header: Iterable[str]) -> dict[str, str]:
        """The header's name for each column that it has. Of two, the earlier spelling wins."""
        # Sorted so that `_id` wins over `id` in whichever order they stand.
        present = {_bare(name): name for name in sorted(header, key=lambda name: name.startswith("_"))}
        found = {}
        for column, spellings in self._spellings.items():
            for spelling in spellings:
                if spelling in present:
                    found[column] = present[spelling]
                    break
        return found

    def missing(self, found: Collection[str]) -> list[str]:
        return [name for name in self.required if name not in found]
