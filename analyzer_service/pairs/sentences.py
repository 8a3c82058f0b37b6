"""Finds the sentences of an abstract that name both a chemical and a protein."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from analyzer_service.pairs.names import CHEMICAL, PROTEIN, Mention, Names

# A longer run is a pasted table or index. Cutting it keeps the work linear and the evidence readable.
MAX_SENTENCE_CHARACTERS = 2_000

_STOP = re.compile(r"""[.!?]["')\]]?\s++(?=(\S{1,20}))|\n[ \t]*\n""")
_ABBREVIATION = re.compile(r"\b(?:e\.g|i\.[ecmpv]|p\.o|s\.c|vs|cf|al|approx|ca|Figs?|St|Dr)\Z")


class Sentence(NamedTuple):
    document: str
    text: str
    mentions: list[Mention]  # offsets are into `text`


def _starts(text: str, mentions: list[Mention]) -> Iterator[int]:
    """Where a sentence starts. Names come first: "p53" may open one, and "St. John's wort" ends none."""
    mention_starts = [mention.start for mention in mentions]
    for stop in _STOP.finditer(text):
        following = bisect_left(mention_starts, stop.end())
        if following and mentions[following - 1].end > stop.end():
            continue
        opens_with_name = following < len(mentions) and mention_starts[following] == stop.end()
        if stop[1] is None or (
            (opens_with_name or not stop[1].islower())
            and not _ABBREVIATION.search(text, max(0, stop.start() - 8), stop.start())
        ):
            yield stop.end()


def _spans(text: str, mentions: list[Mention]) -> Iterator[tuple[int, int]]:
    for start, end in pairwise([0, *_starts(text, mentions), len(text)]):
        while end - start > MAX_SENTENCE_CHARACTERS:
            space = text.rfind(" ", start + MAX_SENTENCE_CHARACTERS // 2, start + MAX_SENTENCE_CHARACTERS)
            cut = space + 1 if space > 0 else start + MAX_SENTENCE_CHARACTERS
            yield start, cut
            start = cut
        yield start, end


def sentences_with_both(document: str, text: str, names: Names) -> Iterator[Sentence]:
    mentions = list(names.find(text))
    mention_starts = [mention.start for mention in mentions]
    for start, end in _spans(text, mentions):
        inside = mentions[bisect_left(mention_starts, start) : bisect_left(mention_starts, end)]
        if len(inside) > 1 and {mention.kind for mention in inside} == {CHEMICAL, PROTEIN}:
            shifted = [m._replace(start=m.start - start, end=m.end - start) for m in inside]
            yield Sentence(document, text[start:end].rstrip(), shifted)
