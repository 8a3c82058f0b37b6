"""Cuts a noun into components. The result depends on the noun alone, never on what stands beside it."""

from typing import Protocol

from analyzer_service.analysis.mecab import Mecab
from analyzer_service.analysis.morphemes import Morphemes, function_word, noun
from analyzer_service.analysis.stop_words import EMPTY_NOUNS
from analyzer_service.memo import Memo

NEGATING_PREFIXES = "비미불부무반탈"


class Splitter(Protocol):
    def split(self, noun: str) -> list[str]: ...
    def frequency(self, noun: str) -> int: ...


class NounSplitter:
    def __init__(self, mecab: Mecab, splitter: Splitter) -> None:
        self._mecab, self._splitter = mecab, splitter
        self.frequency = splitter.frequency
        self.morphemes = Memo(self._split, capacity=200_000)

    def _split(self, stem: str) -> Morphemes:
        if stem in EMPTY_NOUNS:
            return (function_word("NNB", stem, len(stem)),)
        if len(stem) < 3:
            return (noun(stem),)
        parts: list[str] = []
        for surface, tag, inner in self._mecab.parse(stem):
            pieces = [piece.partition("/")[0] for piece in inner.split("+")]
            parts += pieces if tag[0] == "N" and "".join(pieces) == surface else [surface]
        return tuple(map(noun, parts))
