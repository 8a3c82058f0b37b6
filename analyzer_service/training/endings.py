"""Learns the table of endings: a tree of word suffixes, each smoothed towards the one a character shorter."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from analyzer_service.analysis.endings import LONGEST_SUFFIX, NOT_A_NOUN, WORD_START, EndingTable
from analyzer_service.analysis.mecab import Mecab
from analyzer_service.analysis.particles import PARTICLES, is_particle
from analyzer_service.training.labelled_words import NOUN_PREFERENCE, LabelledWords, label_words

_MIN_ENDING_COUNT = 3
_MIN_WORD_COUNT = 5
# How many words' worth of evidence a suffix takes over from the shorter one.
_SMOOTHING = 0.3
# A query is a bare noun far more often than running text is.
_BARE_SHARE = 0.6

_MAY_MODIFY = re.compile("[의은는한된운른린진긴큰]$").search

Weights = dict[int, float]


def learn_endings(lines: Iterable[str], compounds: Sequence[tuple[str, ...]]) -> EndingTable:
    labelled = label_words(lines, _listed_nouns(compounds))
    endings = _usual(labelled.readings_of_endings, _MIN_ENDING_COUNT)
    mecab = Mecab()
    words = _usual(labelled.readings_of_others, _MIN_WORD_COUNT)
    words = {word: readings for word, readings in words.items() if readings != mecab.parse(word).rstrip()}
    tree = _SuffixTree(labelled, endings)
    return EndingTable({"": 0, **dict(tree.changes("", {0: 1.0}, 0))}, endings, words)


def _listed_nouns(compounds: Sequence[tuple[str, ...]]) -> Counter[str]:
    listed = Counter(noun for parts in compounds for noun in {*parts, "".join(parts)})
    # A part may be a genitive (보험의 모집) or a verb (작은 골). A noun like that also ends a compound.
    heads = {noun for parts in compounds for noun in (parts[-1], "".join(parts))}
    return Counter({noun: n for noun, n in listed.items() if noun in heads or not _MAY_MODIFY(noun)})


def _usual(readings: dict[str, Counter[str]], least: int) -> dict[str, str]:
    return {word: seen.most_common(1)[0][0] for word, seen in readings.items() if seen.total() >= least}


class _SuffixTree:
    """Evidence is the words that were seen, and every known noun with every particle that it could take."""

    def __init__(self, labelled: LabelledWords, endings: dict[str, str]) -> None:
        self._seen: defaultdict[str, Weights] = defaultdict(dict)
        self._stems: defaultdict[str, float] = defaultdict(float)
        stems, used = labelled.sure_nouns.copy(), Counter[str]()
        for (stem, ending), count in labelled.nouns.items():
            self._see(stem + ending, len(ending) if not ending or ending in endings else NOT_A_NOUN, count)
            stems[stem] += count
            used[ending] += count
        for word, count in labelled.others.items():
            self._see(word, NOT_A_NOUN, count)
        for stem, count in stems.items():
            for suffix, weight in _weighted_suffixes(stem, count):
                self._stems[suffix] += weight
        self._sure_nouns = labelled.sure_nouns
        self._shares = {each: used[each] / used.total() for each in PARTICLES if each in endings}
        self._ends_of_particles = {each[start:] for each in self._shares for start in range(len(each))}
        self._longer_seen, self._longer_stems = _first_characters(self._seen), _first_characters(self._stems)

    def _see(self, word: str, label: int, count: int) -> None:
        for suffix, weight in _weighted_suffixes(word, count):
            # A suffix that holds only part of the ending cannot place it.
            shown = label if label <= len(suffix) else NOT_A_NOUN
            weights = self._seen[suffix]
            weights[shown] = weights.get(shown, 0) + weight

    def changes(self, shorter: str, prior: Weights, label: int) -> Iterator[tuple[str, int]]:
        """The suffixes that end in `shorter` and whose best label is not that of their own shorter one."""
        firsts = self._longer_seen.get(shorter, "") + self._longer_stems.get(shorter, "")
        for length in range(1, len(shorter)):
            if length != label and shorter[-length:] in self._shares:
                firsts += self._longer_stems.get(shorter[:-length], "")
        for first in sorted(set(firsts)):
            suffix = first + shorter
            weights = self._weights(suffix)
            # A longer particle may yet show (과 before 의), so the end of one is always opened.
            contested = sum(map(bool, weights.values())) > 1 or suffix in self._ends_of_particles
            for each, share in prior.items():
                weights[each] = weights.get(each, 0) + _SMOOTHING * share
            best, total = max(weights, key=weights.__getitem__), sum(weights.values())
            if best != label:
                yield suffix, best
            if contested and first != WORD_START and len(suffix) < LONGEST_SUFFIX:
                yield from self.changes(
                    suffix, {each: weight / total for each, weight in weights.items()}, best
                )

    def _weights(self, suffix: str) -> Weights:
        weights = dict(self._seen.get(suffix, ()))
        weights[0] = weights.get(0, 0) + _BARE_SHARE * self._stems.get(suffix, 0)
        if suffix[0] == WORD_START:
            weights[0] += NOUN_PREFERENCE * self._sure_nouns[suffix[1:]]
        for length in range(1, len(suffix)):
            stem, ending = suffix[:-length], suffix[-length:]
            if ending in self._shares and stem in self._stems and is_particle(ending, stem[-1]):
                weights[length] = weights.get(length, 0) + self._shares[ending] * self._stems[stem]
        return weights


def _weighted_suffixes(word: str, count: int) -> Iterator[tuple[str, float]]:
    """A whole word counts as often as it was seen. A suffix stands for new words, which are rare."""
    damped = count**0.25
    for length in range(1, min(len(word), LONGEST_SUFFIX) + 1):
        yield word[-length:], damped
    if len(word) < LONGEST_SUFFIX:
        yield WORD_START + word, count


def _first_characters(suffixes: Iterable[str]) -> dict[str, str]:
    """For each suffix, the characters that were seen before it."""
    firsts: defaultdict[str, str] = defaultdict(str)
    for suffix in suffixes:
        firsts[suffix[1:]] += suffix[0]
    return firsts
