"""Where in a sentence a space may be added, whichever method decides."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

_OPEN_GAP = re.compile(
    r"""
      (?<=[가-힣])(?=\S) | (?<=\S)(?=[가-힣])
    | (?<=[가-힣],)(?=[^\s,])
    | (?<=[가-힣][.?!])(?=[^\s.?!A-Za-z])  # but not in a file name
    """,
    re.VERBOSE,
)
_ADDRESS = re.compile(r"(?:https?://|www\.)\S*[A-Za-z0-9/]")


def open_gaps(text: str) -> list[int]:
    """The offsets beside Hangul, or after its punctuation. Numbers and Latin words have none inside."""
    closed = {gap for match in _ADDRESS.finditer(text) for gap in _inside_address(match)}
    return [
        gap
        for gap in (match.start() for match in _OPEN_GAP.finditer(text))
        if gap not in closed and unicodedata.category(text[gap]) not in ("Mn", "Mc", "Me", "Cf")
    ]


def _inside_address(match: re.Match[str]) -> range:
    """Without spaces an address has no clear end, so Hangul belongs to it only after `/`, `=` or `#`."""
    stop = re.search(r"(?<![/=#_가-힣])[가-힣]", match[0])
    return range(match.start() + 1, match.start() + stop.start() if stop else match.end())


def cut_at(text: str, offsets: Iterable[int]) -> list[str]:
    return [text[start:end] for start, end in pairwise([0, *offsets, len(text)])]
