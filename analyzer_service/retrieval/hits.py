"""A search result, from the embedded index and from an engine alike."""

from collections.abc import Sequence
from typing import NamedTuple

# Start and end in code points.
Span = tuple[int, int]


class Hit(NamedTuple):
    id: str
    score: float
    title: str = ""
    text: str = ""
    title_spans: Sequence[Span] = ()  # what to mark: in order, not overlapping
    text_spans: Sequence[Span] = ()
