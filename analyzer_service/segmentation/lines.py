"""Splits the compounds of a whole line, where a user dictionary overrides the method."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate
from typing import Protocol

from analyzer_service.segmentation.gaps import cut_at
from analyzer_service.segmentation.hangul import HANGUL_RUN
from analyzer_service.segmentation.methods import Split

_DISTINCTIVE = 3  # an entry this long is no accident, even where the method would cut elsewhere
_ONE_FOREIGN_WORD = re.compile("[a-z]{2}|[0-9]{2}")


class Dictionary(Protocol):
    @property
    def entries(self) -> Mapping[str, tuple[str, ...]]: ...

    def occurrences(self, text: str) -> Iterable[tuple[int, int]]: ...


def segment_line(line: str, split: Split, dictionary: Dictionary | None = None) -> str:
    """`line` with a space between the parts of each compound. Nothing is removed or changed."""

    def segment_word(match: re.Match[str]) -> str:
        word = match[0]
        cuts = _cuts_with_entries(word, split, dictionary) if dictionary else _cuts(word, split, 0, len(word))
        return " ".join(cut_at(word, cuts))

    return re.sub(r"\S+", segment_word, line)


def _cuts(word: str, split: Split, start: int, end: int) -> Iterator[int]:
    for run in HANGUL_RUN.finditer(word, start, end):
        yield from (run.start() + cut for cut in accumulate(map(len, split(run[0])[:-1])))


def _cuts_with_entries(word: str, split: Split, dictionary: Dictionary) -> list[int]:
    folded = "".join(map(_fold, word))
    edges = {0, len(word), *_cuts(word, split, 0, len(word))}
    edges.update(edge for run in HANGUL_RUN.finditer(word) for edge in run.span())
    cuts: set[int] = set()
    done = 0
    for start, end in dictionary.occurrences(folded):
        if start < done or any(_ONE_FOREIGN_WORD.match(folded, edge - 1) for edge in (start, end) if edge):
            continue
        # A short entry must not be torn out of another word, as 정보 from 수정보고 or 대학 from 대학교.
        is_torn = (start != done and start not in edges) or (end not in edges and end + 1 in edges)
        if end - start < _DISTINCTIVE and HANGUL_RUN.fullmatch(word, start, end) and is_torn:
            continue
        cuts.update(_cuts(word, split, done, start))
        parts = dictionary.entries[folded[start:end]]
        cuts.update(start + cut for cut in accumulate(map(len, parts[:-1])))
        cuts.update(
            edge
            for edge, outside in ((start, start - 1), (end, end))
            if word[outside : outside + 1].isalnum()
        )
        done = end
    return sorted(cuts.union(_cuts(word, split, done, len(word))))


def _fold(character: str) -> str:
    """As dictionary entries are normalised, where that keeps the offsets."""
    folded = unicodedata.normalize("NFKC", character).casefold()
    return folded if len(folded) == 1 else character
