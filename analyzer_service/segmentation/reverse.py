"""Kim and Tack's reverse segmentation (2004), with affixes and preference patterns."""

from collections import Counter
from collections.abc import Callable, Mapping
from itertools import accumulate
from math import log

from analyzer_service.segmentation.gaps import cut_at
from analyzer_service.segmentation.splitter import LONGEST_WORD
from analyzer_service.segmentation.storage import Array, unpack_words

FILE_NAME = "reverse.npz"

_AFFIX_RATIO = 5
_FEWEST_AFFIX_USES = 5
# Table 2: the lengths of the parts, most preferred first. A part of one syllable is an affix,
# which stays on its noun here, so the step with affixes covers those patterns.
_PATTERNS: dict[int, list[tuple[int, ...]]] = {
    3: [(1, 2), (2, 1), (3,)],
    4: [(2, 2), (1, 3), (3, 1)],
    5: [(2, 3), (3, 2), (1, 4)],
    6: [(3, 3), (2, 4), (2, 2, 2)],
    7: [(2, 2, 3), (3, 2, 2), (2, 3, 2)],
    8: [(2, 3, 3), (3, 3, 2), (3, 2, 3)],
    9: [(2, 2, 2, 3), (3, 2, 2, 2), (2, 3, 2, 2)],
    10: [(2, 2, 2, 2, 2), (3, 2, 2, 3), (2, 2, 3, 3)],
}


def preference_patterns(length: int) -> list[tuple[int, ...]]:
    if length <= 10:
        return _PATTERNS.get(length, [(length,)])
    twos = (2,) * ((length - 3) // 2)
    if length % 2:
        return [(*twos, 3), (3, *twos), (2, 3, *twos[1:])]
    return [(2, 2, *twos), (3, *twos[1:], 3), (*twos[1:], 3, 3)]


def derive_affixes(nouns: Mapping[str, int]) -> tuple[set[str], set[str]]:
    """Prefixes stand before a noun five times as often as after one, and suffixes the other way round."""
    heads = Counter(noun[0] for noun in nouns if noun[1:] in nouns)
    tails = Counter(noun[-1] for noun in nouns if noun[:-1] in nouns)

    def dominant(here: Counter[str], there: Counter[str]) -> set[str]:
        return {s for s, uses in here.items() if uses >= max(_FEWEST_AFFIX_USES, _AFFIX_RATIO * there[s])}

    return dominant(heads, tails), dominant(tails, heads)


class ReverseSegmenter:
    def __init__(self, nouns: Mapping[str, int]) -> None:
        """`nouns` are the unit nouns with their frequencies."""
        self._nouns = {noun: count for noun, count in nouns.items() if len(noun) > 1}
        self._prefixes, self._suffixes = derive_affixes(self._nouns)

    def split(self, noun: str) -> list[str]:
        if len(noun) < 3 or noun in self._nouns:
            return [noun] if noun else []
        patterns = [cut_at(noun, accumulate(lengths[:-1])) for lengths in preference_patterns(len(noun))]
        for is_unit in (self._nouns.__contains__, self._is_derived):
            readings = [self._match_backwards(noun, is_unit), *patterns]
            if complete := [parts for parts in readings if parts and all(map(is_unit, parts))]:
                return max(complete, key=self._plausibility)
        return self._force(patterns)

    def _is_derived(self, word: str) -> bool:
        """A unit noun, bare or with a suffix, a prefix or both."""
        suffixed, prefixed = word[-1] in self._suffixes, word[0] in self._prefixes
        return (
            word in self._nouns
            or (suffixed and word[:-1] in self._nouns)
            or (prefixed and word[1:] in self._nouns)
            or (suffixed and prefixed and word[1:-1] in self._nouns)
        )

    def _match_backwards(self, noun: str, is_unit: Callable[[str], bool]) -> list[str]:
        """Takes the longest unit off the end, again and again. Empty if a rest has none."""
        parts, end = [], len(noun)
        while end:
            # A single syllable is no unit, so a match that would leave one over is no match.
            starts = (
                s for s in range(max(0, end - LONGEST_WORD), end - 1) if s != 1 and is_unit(noun[s:end])
            )
            start = next(starts, None)
            if start is None:
                return []
            parts.append(noun[start:end])
            end = start
        return parts[::-1]

    def _plausibility(self, parts: list[str]) -> tuple[int, float]:
        """Longer units first, then more frequent ones."""
        return -len(parts), sum(log(self._nouns.get(part, 0) + 1) for part in parts)

    def _force(self, patterns: list[list[str]]) -> list[str]:
        """Into parts of two or three syllables, by the first pattern that has most in the dictionary."""
        allowed = [parts for parts in patterns if all(2 <= len(part) <= 3 for part in parts)]
        return max(allowed, key=lambda parts: sum(len(part) for part in parts if part in self._nouns))


def unit_nouns(tables: dict[str, Array]) -> dict[str, int]:
    return dict(zip(unpack_words(tables["nouns"]), tables["counts"].tolist(), strict=True))
