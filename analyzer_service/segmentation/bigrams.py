"""Shin and Park's three syllable-bigram models of a word, and their dynamic programme."""

import re
from collections.abc import Sequence
from itertools import accumulate
from math import exp, log
from typing import NamedTuple

import numpy as np

from analyzer_service.segmentation.gaps import cut_at, open_gaps
from analyzer_service.segmentation.storage import Array, unpack_words

COMPOUND_FILE_NAME = "bigram-compounds.npz"
SENTENCE_FILE_NAME = "bigram-sentences.npz"
MODELS = (1, 2, 3)

CHARACTER_BITS = 21
WORD_BITS = 32
_LONGEST_WORD = 20  # in possible cuts; the paper has no bound, and takes cubic time


class Constants(NamedTuple):
    scale: float  # c in the paper
    interpolation: float  # λ in the paper; only model 3 has it


class BigramCounts:
    """How often two characters had a space between them or none, and how often a word followed another."""

    def __init__(self, tables: dict[str, Array]) -> None:
        apart, together = tables["apart"], tables["together"]
        # The paper is silent on unseen pairs. One pseudo-count at the overall rate keeps 0 and 1 out.
        self._overall = (int(apart.sum()) + 1) / (int(apart.sum()) + int(together.sum()) + 2)
        chances = (apart + self._overall) / (apart + together + 1)
        self._chances: dict[int, float] = dict(
            zip(tables["character_pairs"].cumsum().tolist(), chances.tolist(), strict=True)
        )
        characters, which = np.unique(
            tables["character_pairs"].cumsum() >> CHARACTER_BITS, return_inverse=True
        )
        uses = np.bincount(which, apart + together, len(characters)) + 1
        self._rarest = 1 / (float(uses.sum()) + 1)
        self._shares = dict(zip(map(chr, characters.tolist()), (uses * self._rarest).tolist(), strict=True))
        self.numbers = {word: number for number, word in enumerate(["", *unpack_words(tables["words"])])}
        pairs = tables["word_pairs"].cumsum()
        follows = tables["word_pair_counts"] / tables["word_counts"][pairs >> WORD_BITS]
        self._follows: dict[int, float] = dict(zip(pairs.tolist(), follows.tolist(), strict=True))

    def boundary_chance(self, left: str, right: str) -> float:
        """p(β | left, right), equation 2. Equation 3, p(ω | left, right), is its complement."""
        return self._chances.get(ord(left) << CHARACTER_BITS | ord(right), self._overall)

    def character_chance(self, character: str) -> float:
        return float(self._shares.get(character, self._rarest))

    def follow_chance(self, previous: int, word: int) -> float:
        """p(word | previous), by their numbers. Number 0 is the start of the text."""
        return self._follows.get(previous << WORD_BITS | word, 0.0)


class _Path(NamedTuple):
    """The best way to a word that ends at some cut: the paper's L(i, j) and b(i, j)."""

    score: float
    start: int
    word: int | None  # its number, if model 3 knows it
    previous: "_Path | None"


class BigramSegmenter:
    def __init__(self, counts: BigramCounts, model: int, constants: Constants) -> None:
        self._counts, self._model, self._constants = counts, model, constants

    @classmethod
    def from_tables(cls, tables: dict[str, Array], model: int) -> "BigramSegmenter":
        return cls(BigramCounts(tables), model, Constants(*tables["constants"][model - 1].tolist()))

    def split(self, noun: str) -> list[str]:
        return self.words(noun, range(1, len(noun))) if noun else []

    def space(self, line: str) -> str:
        return re.sub(r"\S+", lambda typed: " ".join(self.words(typed[0], open_gaps(typed[0]))), line)

    def words(self, text: str, gaps: Sequence[int]) -> list[str]:
        """The most probable words, cutting `text` only at `gaps`."""
        counts, (scale, interpolation) = self._counts, self._constants
        offsets = [0, *gaps, len(text)]
        chances = [counts.boundary_chance(text[gap - 1], text[gap]) for gap in gaps]
        edges = [0.0, *map(log, chances), 0.0]
        # Model 1 looks at a word's edges alone. Models 2 and 3 multiply in p(ω) of each pair inside it.
        insides = [0.0, *accumulate(log(1 - chance) * (self._model > 1) for chance in chances)]
        # p(w) must sum to 1 over all words to be mixed with a word bigram, so it takes in the chance of
        # the word's characters. Every way to cut a text has the same ones: models 1 and 2 are unaffected.
        spelled = [0.0, *accumulate(log(counts.character_chance(character)) for character in text)]
        weight = log(scale * interpolation if self._model == 3 else scale)
        numbers = counts.numbers if self._model == 3 else {}

        best = [_Path(0.0, 0, 0, None)]
        known = [best[:]]  # by end, the paths whose last word may start a word bigram
        for end in range(1, len(offsets)):
            paths = []
            for start in range(max(0, end - _LONGEST_WORD), end):
                own = weight + edges[start] + edges[end] + insides[end - 1] - insides[start]
                own += spelled[offsets[end]] - spelled[offsets[start]]
                word = numbers.get(text[offsets[start] : offsets[end]])
                score, previous = best[start].score + own, best[start]
                if word is not None:
                    for path in known[start]:
                        if follows := counts.follow_chance(path.word or 0, word):
                            mixed = path.score + log((1 - interpolation) * follows + exp(own))  # equation 4
                            if mixed > score:
                                score, previous = mixed, path
                paths.append(_Path(score, start, word, previous))
            best.append(max(paths, key=lambda path: path.score))
            known.append([path for path in paths if path.word is not None])

        cuts, last = [], best[-1]
        while last.previous and last.start:
            cuts.append(offsets[last.start])
            last = last.previous
        return cut_at(text, reversed(cuts))
