"""The default compound splitter: the best path through a lattice of scored words.

Training folds every feature into a few tables, so that splitting is only look-ups and sums.
"""

from array import array
from pathlib import Path

import numpy as np

from analyzer_service.segmentation.hangul import FIRST_SYLLABLE, HANGUL_RUN, SYLLABLE_COUNT
from analyzer_service.segmentation.storage import SPLITTER_FILE, Array, load_arrays, unpack_words

SCALE = 16  # scores are whole numbers, in sixteenths of a nat
LONGEST_WORD = 10
# A word's place in a compound is the sum of these: 0 is the middle and 3 is all of it.
AT_START, AT_END = 1, 2
PLACES = 4
# How well a word is known, from 0 for not at all.
STRENGTHS = 4
# A first or last syllable has a score for words of 1, 2, 3 and more syllables, on a known rest or not.
EDGE_LENGTHS = 4
# The syllables before and after a cut that each table of cut scores looks at.
CUT_WINDOWS = ((1, 1), (2, 1), (1, 2), (2, 2))


class Splitter:
    """Safe to share between threads: nothing changes after loading."""

    def __init__(self, tables: dict[str, Array]) -> None:
        words = unpack_words(tables["words"])
        self._rows = dict(zip(words, range(1, len(words) + 1), strict=True))
        self._word_scores = [array("h", scores.astype("h").tobytes()) for scores in tables["word_scores"]]
        self._strengths = tables["strengths"].tobytes()
        self._frequencies = array("i", tables["frequencies"].astype("i").tobytes())
        self._shapes = tables["shapes"].tolist()
        self._heads = tables["heads"].tolist()
        self._tails = tables["tails"].tolist()
        self._cuts = _nested_cut_scores(tables)
        self._single_scores, self._single_strengths = self._score_single_syllables(tables)
        self._listed: dict[str, list[str]] = {}
        for listed in unpack_words(tables["listed"]):
            self._listed[listed.replace("+", "")] = listed.split("+")

    def _score_single_syllables(self, tables: dict[str, Array]) -> tuple[list[list[int]], bytes]:
        """Scores by place and syllable, and strengths by syllable. Two in five spans are this short."""
        syllables = range(FIRST_SYLLABLE, FIRST_SYLLABLE + SYLLABLE_COUNT)
        rows = np.array([self._rows.get(chr(syllable), 0) for syllable in syllables])
        unknown = tables["shapes"][:, 1, 0, 0, None].astype(int) + tables["heads"][0] + tables["tails"][0]
        scores = np.where(rows, tables["word_scores"][:, rows], unknown)
        return scores.tolist(), tables["strengths"][rows].tobytes()

    def frequency(self, noun: str) -> int:
        """How often the training data has `noun` as a noun; 0 if it is unknown."""
        return self._frequencies[self._rows.get(noun, 0)]

    def split(self, noun: str) -> list[str]:
        """The parts of one run of Hangul syllables. They join to `noun`; any other text stays whole."""
        if len(noun) < 2 or not HANGUL_RUN.fullmatch(noun):
            return [noun] if noun else []
        if noun in self._listed:
            return list(self._listed[noun])
        starts = self._best_starts(noun)
        parts, end = [], len(noun)
        while end:
            parts.append(noun[starts[end] : end])
            end = starts[end]
        return parts[::-1]

    def _best_starts(self, noun: str) -> list[int]:
        """For each end, where the last word of the best path to it starts."""
        row_of, word_scores, strengths = self._rows.get, self._word_scores, self._strengths
        shapes, heads, tails = self._shapes, self._heads, self._tails
        single_scores, single_strengths = self._single_scores, self._single_strengths
        one_one, two_one, one_two, two_two = self._cuts
        size = len(noun)
        syllables = [ord(syllable) - FIRST_SYLLABLE for syllable in noun]
        padded = f"^{noun}$"
        totals, starts = [0], [0]
        # By start, the strength of the word that ends one syllable before the current end.
        stem_strengths = [0] * size
        for end in range(1, size + 1):
            at_end = AT_END if end == size else 0
            best_start = end - 1
            last = syllables[best_start]
            best = totals[best_start] + single_scores[at_end if best_start else at_end + AT_START][last]
            stem_strengths[best_start] = rest = single_strengths[last]
            for start in range(end - 2, end - LONGEST_WORD - 1 if end > LONGEST_WORD else -1, -1):
                place = at_end if start else at_end + AT_START
                row = row_of(noun[start:end], 0)
                if row:
                    total = totals[start] + word_scores[place][row]
                else:
                    length, stem = end - start, stem_strengths[start]
                    edge = 2 * length - 2 if length < EDGE_LENGTHS else 2 * EDGE_LENGTHS - 2
                    total = (
                        totals[start]
                        + shapes[place][length][stem][rest]
                        + heads[edge + 1 if rest else edge][syllables[start]]
                        + tails[edge + 1 if stem else edge][last]
                    )
                stem_strengths[start] = rest = strengths[row]
                if total >= best:
                    best, best_start = total, start
            if not at_end and (score := one_one.get(padded[end : end + 2])) is not None:
                best += score + one_two.get(padded[end : end + 3], 0)
                if (score := two_one.get(padded[end - 1 : end + 2])) is not None:
                    best += score + two_two.get(padded[end - 1 : end + 3], 0)
            totals.append(best)
            starts.append(best_start)
        return starts


def _nested_cut_scores(tables: dict[str, Array]) -> list[dict[str, int]]:
    """A table holds the inner part of every wider window, so a miss there saves looking further."""
    one_one, two_one, one_two, two_two = (
        dict(zip(unpack_words(tables[f"cuts{n}"]), tables[f"cut_scores{n}"].tolist(), strict=True))
        for n in range(len(CUT_WINDOWS))
    )
    for window in two_two:
        two_one.setdefault(window[:3], 0)
    for window in two_one:
        one_one.setdefault(window[1:], 0)
    for window in one_two:
        one_one.setdefault(window[:2], 0)
    return [one_one, two_one, one_two, two_two]


def load_splitter(folder: Path) -> Splitter:
    """The default splitter of a model's `segmentation` folder."""
    return Splitter(load_arrays(folder / SPLITTER_FILE))
