"""Which characters of a hit to mark, and which part of a long text to show."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from analyzer_service.analysis.streams import STREAM_NAMES
from analyzer_service.retrieval.hits import Span
from analyzer_service.retrieval.query import parse_query, wanted_texts

if TYPE_CHECKING:
    from analyzer_service import Analyzer

_ELLIPSIS = "…"


class Highlighter:
    """Finds a query's terms in texts, leaving out those under NOT."""

    def __init__(self, analyzer: Analyzer, query: str) -> None:
        self._analyzer = analyzer
        self._wanted: list[set[str]] = [set() for _ in STREAM_NAMES]
        for text in wanted_texts(parse_query(query)):
            for terms, stream in zip(self._wanted, analyzer.analyze(text).as_query(), strict=True):
                terms.update(stream.terms)

    def spans(self, text: str) -> list[Span]:
        """Bigrams match inside unrelated words, so they are marked only where nothing else is."""
        components, compounds, bigrams = (
            [(start, end) for term, start, end in stream if term in wanted]
            for stream, wanted in zip(self._analyzer.analyze(text), self._wanted, strict=True)
        )
        return merge_spans((components + compounds) or bigrams)


def merge_spans(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        elif start < end:
            merged.append((start, end))
    return merged


def spans_within(spans: Iterable[Span], start: int, end: int) -> list[Span]:
    """The spans as offsets into `text[start:end]`."""
    return [
        (max(low, start) - start, min(high, end) - start) for low, high in spans if low < end and high > start
    ]


def snippet(text: str, spans: Sequence[Span], width: int = 160) -> tuple[str, list[Span]]:
    """The `width` characters that hold the most different marked words, and the spans in them."""
    if len(text) <= width:
        return text, list(spans)
    lead = width // 5
    ends = [end for _, end in spans]

    def variety(first: int) -> int:
        last = bisect_right(ends, spans[first][0] + width - lead)
        return sum(map(len, {text[start:end] for start, end in spans[first:last]}))

    anchor = spans[max(range(len(spans)), key=variety)][0] if spans else 0
    start = max(0, min(anchor - lead, len(text) - width))
    if start:
        start = text.find(" ", start, min(anchor, start + lead)) + 1 or start
    end = min(len(text), start + width)
    before, after = _ELLIPSIS * (start > 0), _ELLIPSIS * (end < len(text))
    shifted = [(low + len(before), high + len(before)) for low, high in spans_within(spans, start, end)]
    return before + text[start:end] + after, shifted
