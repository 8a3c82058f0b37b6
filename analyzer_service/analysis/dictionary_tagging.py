"""Tags a text in which user dictionary entries override the tagger."""

from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property

from analyzer_service.analysis.morphemes import (
    MEMBER,
    SYMBOL,
    TERM,
    WIDTH,
    Morpheme,
    Morphemes,
    is_hangul,
    noun,
)
from analyzer_service.analysis.normalising import Normalised
from analyzer_service.analysis.particles import is_particle
from analyzer_service.analysis.tagger import Tagger
from analyzer_service.analysis.user_dictionary import UserDictionary

# An entry this long is no accident where it overlaps a known word.
_DISTINCTIVE = 3
_LONGEST_PARTICLE = 8


def tag_with_dictionary(
    normal: Normalised, tagger: Tagger, dictionary: UserDictionary
) -> tuple[Normalised, Iterable[Morphemes]]:
    """The text without the spaces inside entries, and its words."""
    text = normal.text
    spans = _accepted_spans(text, tagger, dictionary)
    if not spans:
        return normal, tagger.tag(text)
    words: list[list[Morpheme]] = [[]]
    done = 0
    for start, end in [*spans, (len(text), len(text))]:
        rest, *others = text[done:start].split(" ")
        words[-1] += tagger.tag_after_noun(rest) if done else tagger.words[rest]
        words += (list(tagger.words[word]) for word in others)
        words[-1] += map(noun, dictionary.entries.get(text[start:end].replace(" ", ""), ()))
        done = end
    inner_spaces = (i for start, end in spans for i in range(start, end) if text[i] == " ")
    return normal.without(inner_spaces), map(tuple, words)


def _accepted_spans(text: str, tagger: Tagger, dictionary: UserDictionary) -> list[tuple[int, int]]:
    judge = _Judge(text, tagger)
    spans: list[tuple[int, int]] = []
    done = 0
    for first, after in dictionary.occurrences(text.replace(" ", "")):
        start, end = judge.places[first], judge.places[after - 1] + 1
        if start >= done and judge.accepts(start, end, follows_entry=start == done):
            spans.append((start, end))
            done = end
    return spans


class _Judge:
    """Tells an entry from the same letters met by chance: 가방 in 아버지가 방에, or 정보 in 수정보고."""

    def __init__(self, text: str, tagger: Tagger) -> None:
        self._text, self._tagger = text, tagger

    @cached_property
    def places(self) -> list[int]:
        return [place for place, character in enumerate(self._text) if character != " "]

    @cached_property
    def _tagged(self) -> tuple[list[int], list[Morpheme]]:
        starts, morphemes, place = [], [], 0
        for word in self._tagger.tag(self._text):
            for morpheme in word:
                if morpheme[WIDTH]:
                    starts.append(place)
                    morphemes.append(morpheme)
                    place += morpheme[WIDTH]
            place += 1
        return starts, morphemes

    def accepts(self, start: int, end: int, follows_entry: bool) -> bool:
        entry = self._text[start:end]
        spaced, long = " " in entry, len(entry.replace(" ", "")) >= _DISTINCTIVE
        first_start, first = self._morpheme_at(start)
        last_start, last = self._morpheme_at(end - 1)
        before, after = start - first_start, last_start + last[WIDTH] - end
        if (before and not is_hangul(entry[0])) or (after and not is_hangul(entry[-1])):
            return False
        if not follows_entry:
            is_ending = first[SYMBOL][0] in "JE" and self._text[start - 1] != " "
            if (is_ending and not long) or (before and spaced):
                return False
            if before and self._is_known(first) and (before == 1 or not long):
                return False
        if not after or not self._is_known(last):
            return True
        rest = self._text[end : end + _LONGEST_PARTICLE].partition(" ")[0].rstrip(".,")
        if spaced:
            return long and is_particle(rest, entry[-1])
        return long or (last_start > start and is_particle(rest, entry[-1]))

    def _morpheme_at(self, place: int) -> tuple[int, Morpheme]:
        starts, morphemes = self._tagged
        index = bisect_right(starts, place) - 1
        return starts[index], morphemes[index]

    def _is_known(self, morpheme: Morpheme) -> bool:
        return not morpheme[MEMBER] or self._tagger.nouns.is_known(morpheme[TERM])
