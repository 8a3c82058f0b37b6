"""Learns the default splitter's weights, and folds them into the tables that `Splitter` reads."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from analyzer_service.segmentation.hangul import SYLLABLE_COUNT, syllable_numbers
from analyzer_service.segmentation.splitter import (
    CUT_WINDOWS,
    EDGE_LENGTHS,
    LONGEST_WORD,
    PLACES,
    SCALE,
    STRENGTHS,
)
from analyzer_service.segmentation.storage import Array, pack_words
from analyzer_service.training.segmentation.evidence import Evidence
from analyzer_service.training.segmentation.splitter import spans
from analyzer_service.training.segmentation.splitter.examples import Example, examples, spans_of
from analyzer_service.training.segmentation.splitter.features import (
    SPARSE_RATE,
    Candidates,
    features,
    strength,
)

_EPOCHS = 4
_SMALLEST_CUT_SCORE = 2
_CHUNK = 20_000  # examples whose features are computed together


def learn_splitter(
    words: list[str], evidence: Evidence, compounds: Sequence[tuple[str, ...]]
) -> dict[str, Array]:
    learner = _Learner(words, evidence, list(examples(words, evidence, compounds)))
    strengths = strength(evidence)
    return {
        "words": pack_words(words[1:]),
        "word_scores": _rounded(learner.word_scores(strengths.tolist())),
        "strengths": strengths.astype(np.uint8),
        "frequencies": frequencies(evidence),
        "listed": pack_words([]),
        **learner.unknown_word_tables(),
        **learner.cut_tables(),
    }


def frequencies(evidence: Evidence) -> Array:
    """The tagger finds 체의 in 단체의, so its count holds only as far as whole words bear it out."""
    borne_out = np.minimum(evidence.morpheme, 1 + 3 * (evidence.part + evidence.inflected))
    return np.array(evidence.part + np.maximum(evidence.stem, borne_out), np.int32)


def _rounded(scores: Array) -> Array:
    rounded: Array = np.rint(scores * SCALE).astype(np.int16)
    return rounded


def _cut_contexts(example: Example, window: tuple[int, int]) -> list[str]:
    padded = f"^{''.join(example.parts)}$"
    return [padded[cut - window[0] : cut + window[1]] for cut in range(2, len(padded) - 1)]


class _Learner:
    """One vector holds all weights: the tables of `features`, then those of the cut contexts."""

    def __init__(self, words: list[str], evidence: Evidence, training: list[Example]) -> None:
        self._words, self._evidence = words, evidence
        self._row_of = {word: row for row, word in enumerate(words)}
        rates = [np.full(f.size, f.rate, np.float32) for f in features(self._unknown(1), len(words))]
        size = sum(map(len, rates))
        self._cut_weights: list[dict[str, int]] = []
        for window in CUT_WINDOWS:
            contexts = dict.fromkeys(cut for example in training for cut in _cut_contexts(example, window))
            self._cut_weights.append({context: size + n for n, context in enumerate(contexts)})
            size += len(contexts)
            rates.append(np.full(len(contexts), SPARSE_RATE, np.float32))
        self._no_cut = size  # what the last word has for a cut: a weight that stays 0
        rates.append(np.zeros(1, np.float32))

        by_length = defaultdict(list)
        for example in training:
            by_length[sum(map(len, example.parts))].append(example)
        groups = [
            self._lattices(group[start : start + _CHUNK])
            for group in by_length.values()
            for start in range(0, len(group), _CHUNK)
        ]
        self._weights = spans.fit(groups, np.concatenate(rates), _EPOCHS)

    def _indices(self, candidates: Candidates) -> Iterator[Array]:
        offset = 0
        for feature in features(candidates, len(self._words)):
            yield (feature.indices + offset).astype(np.int32)
            offset += feature.size

    def _lattices(self, group: list[Example]) -> spans.Lattices:
        starts, ends, gold, candidates = spans_of(group, self._row_of, self._evidence)
        columns = list(self._indices(candidates))
        for index_of, window in zip(self._cut_weights, CUT_WINDOWS, strict=True):
            cuts = [[*map(index_of.get, _cut_contexts(example, window)), self._no_cut] for example in group]
            columns.append(np.array(cuts, np.int32)[:, ends - 1])
        importance = np.array([example.importance for example in group])
        return spans.Lattices(starts, ends, np.stack(columns, axis=2), gold, importance)

    def _score(self, candidates: Candidates) -> Array:
        return sum((self._weights[index] for index in self._indices(candidates)), np.zeros(1))

    def _unknown(
        self,
        length: ArrayLike,
        place: ArrayLike = 0,
        head: ArrayLike = SYLLABLE_COUNT - 1,
        tail: ArrayLike = SYLLABLE_COUNT - 1,
        stem: ArrayLike = 0,
        rest: ArrayLike = 0,
    ) -> Candidates:
        zero, *columns = np.broadcast_arrays(0, length, place, head, tail, stem, rest, 0)
        return Candidates(zero, self._evidence.take(zero), *columns)

    def word_scores(self, strengths: list[int]) -> Array:
        """[place, row]"""

        def strength_of(word: str) -> int:
            return strengths[self._row_of.get(word, 0)]

        def division(word: str) -> int:
            cuts = range(2, len(word) - 1)
            return max((min(strength_of(word[:cut]), strength_of(word[cut:])) for cut in cuts), default=0)

        words = ["가", *self._words[1:]]  # row 0 is never read, but needs a syllable
        candidates = Candidates(
            row=np.arange(len(words)),
            evidence=self._evidence,
            length=np.array([len(word) for word in words]),
            place=np.zeros(len(words), int),
            head=syllable_numbers("".join(word[0] for word in words)),
            tail=syllable_numbers("".join(word[-1] for word in words)),
            stem_strength=np.array([strength_of(word[:-1]) for word in words]),
            rest_strength=np.array([strength_of(word[1:]) for word in words]),
            division=np.array([division(word) for word in words]),
        )
        return np.array([self._score(candidates._replace(place=candidates.place + p)) for p in range(PLACES)])

    def unknown_word_tables(self) -> dict[str, Array]:
        """The score of each shape with the last syllable at both edges, and what any other adds to it."""
        place, length, stem, rest = np.indices((PLACES, LONGEST_WORD + 1, STRENGTHS, STRENGTHS))
        shapes = self._score(self._unknown(np.maximum(length, 1), place, stem=stem, rest=rest))
        edge, syllable = np.indices((2 * EDGE_LENGTHS, SYLLABLE_COUNT))
        heads = self._score(self._unknown(edge // 2 + 1, head=syllable, rest=edge % 2))
        tails = self._score(self._unknown(edge // 2 + 1, tail=syllable, stem=edge % 2))
        return {
            "shapes": _rounded(shapes),
            "heads": _rounded(heads - heads[:, -1:]),
            "tails": _rounded(tails - tails[:, -1:]),
        }

    def cut_tables(self) -> dict[str, Array]:
        scores, tables = _rounded(self._weights).tolist(), {}
        for number, index_of in enumerate(self._cut_weights):
            kept = sorted(cut for cut, index in index_of.items() if abs(scores[index]) >= _SMALLEST_CUT_SCORE)
            tables[f"cuts{number}"] = pack_words(kept)
            tables[f"cut_scores{number}"] = np.array([scores[index_of[cut]] for cut in kept], np.int16)
        return tables
