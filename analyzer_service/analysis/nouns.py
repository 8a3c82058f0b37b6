"""Cuts a noun into components. The result depends on the noun alone, never on what stands beside it."""

from analyzer_service.analysis.morphemes import Morpheme, Morphemes, function_word, noun
from analyzer_service.analysis.stop_words import BOUND_NOUNS, STOP_WORDS
from analyzer_service.memo import Memo
from analyzer_service.segmentation import Splitter

NEGATING_PREFIXES = frozenset("비미불부무")
# Uses in the training data from which a noun is common, and frequent.
_COMMON, _FREQUENT = 6, 60
# Stop words that are no grammar inside a word: 데모노이드.
_ALSO_SYLLABLES = frozenset("데그저너더왜또뭐")


class NounSplitter:
    def __init__(self, splitter: Splitter) -> None:
        self._splitter = splitter
        self.frequency = splitter.frequency
        self.parts = Memo(self._parts, capacity=50_000)
        self.morphemes = Memo(self._morphemes, capacity=200_000)
        self._units = Memo(_unit, capacity=170_000)

    def is_known(self, word: str) -> bool:
        return len(word) > 1 and self.frequency(word) > 0

    def is_common(self, word: str) -> bool:
        return self.frequency(word) >= _COMMON

    def is_frequent(self, word: str) -> bool:
        return len(word) > 1 and self.frequency(word) >= _FREQUENT

    def has_only_known_parts(self, stem: str) -> bool:
        if self.frequency(stem):
            return True
        return all(self.is_known(part) and part[-1] != "의" for part in self.parts[stem])

    def ends_in_frequent_noun(self, stem: str) -> bool:
        """Whether the last two syllables are a part of their own, and a frequent noun."""
        if not self.is_frequent(stem[-2:]):
            return False
        *before, last = self.parts[stem]
        return len(last) == 2 and bool(before) and self.is_common(before[-1])

    def _parts(self, stem: str) -> list[str]:
        if len(stem) < 3 and (len(stem) == 1 or self.frequency(stem)):
            return [stem]
        parts = self._splitter.split(stem)
        if len(parts) == 1:
            return self._around_a_common_noun(stem)
        for index in range(len(parts) - 2, -1, -1):
            # Inside a compound, 부 is a department far more often than a prefix.
            if parts[index] in NEGATING_PREFIXES and (parts[index] != "부" or not index):
                parts[index : index + 2] = [parts[index] + parts[index + 1]]
        return [piece for part in parts for piece in self._around_a_common_noun(part)]

    def _around_a_common_noun(self, part: str) -> list[str]:
        """The dictionary leaves an affix on its noun, but an unknown word is best found by its known base."""
        if len(part) > 2 and not self.frequency(part):
            if self.is_common(part[:-1]):
                return [part[:-1], part[-1]]
            if part[0] not in NEGATING_PREFIXES and self.is_common(part[1:]):
                return [part[0], part[1:]]
        return [part]

    def _morphemes(self, stem: str) -> Morphemes:
        parts = self.parts[stem]
        if len(parts) == 1:
            return (self._units[stem],)
        return tuple([noun(part) if part in _ALSO_SYLLABLES else self._units[part] for part in parts])


def _unit(part: str) -> Morpheme:
    if part in STOP_WORDS:
        return function_word("NNB", part, len(part))
    if part in BOUND_NOUNS:
        return function_word("NNB", part, len(part), part)
    return noun(part)
