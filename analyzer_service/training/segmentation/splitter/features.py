"""The features of a candidate word. Each is a table of weights, indexed by a few small numbers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analyzer_service.segmentation.hangul import SYLLABLE_COUNT
from analyzer_service.segmentation.splitter import (
    AT_END,
    AT_START,
    EDGE_LENGTHS,
    LONGEST_WORD,
    PLACES,
    STRENGTHS,
)
from analyzer_service.segmentation.storage import Array
from analyzer_service.training.segmentation.evidence import Evidence
from analyzer_service.training.segmentation.mecab_nouns import Entry

PART_WEIGHT = 5  # being a part of a listed compound counts for so many uses in the corpus
STRENGTH_BOUNDS = (1, 5, 40)
_FINE = (1, 2, 3, 4, 6, 10, 20, 50, 150, 500)
_COARSE = (1, 2, 5, 30)
# Nearly every example updates the shared weights, so they take smaller steps than the sparse ones.
_SHARED_RATE, SPARSE_RATE = 0.1, 0.2


class Candidates(NamedTuple):
    """Columns of one shape. The stem is the word without its last syllable, the rest without its first."""

    row: Array  # in the lexicon; 0 if unknown
    evidence: Evidence
    length: Array
    place: Array
    head: Array
    tail: Array
    stem_strength: Array
    rest_strength: Array
    division: Array  # the strength of the weaker half, where the word divides best into two nouns


class Feature(NamedTuple):
    indices: Array
    size: int
    rate: float


_Column = tuple[Array, int]  # values, and how many there can be


def corpus_count(evidence: Evidence) -> Array:
    counts: Array = np.maximum(evidence.stem, evidence.morpheme)
    return counts


def strength(evidence: Evidence) -> Array:
    """How well a word is known."""
    return _bucket(PART_WEIGHT * evidence.part + corpus_count(evidence), STRENGTH_BOUNDS)[0]


def _bucket(counts: Array, bounds: tuple[int, ...]) -> _Column:
    return np.digitize(counts, bounds), len(bounds) + 1


def _share(some: Array, others: Array) -> _Column:
    return np.digitize(
        (some + 0.5) / (some + others + 1), (0.02, 0.06, 0.15, 0.3, 0.45, 0.55, 0.7, 0.85, 0.95)
    ), 10


def _feature(rate: float, *columns: _Column) -> Feature:
    index: Array = np.zeros(1, np.int64)
    size = 1
    for values, count in columns:
        index, size = index * count + values, size * count
    return Feature(index, size, rate)


def features(words: Candidates, lexicon_size: int) -> Iterator[Feature]:
    """For an unknown word, a weight may depend only on what `Splitter` looks up for one:
    place, length and the two strengths together, or an edge syllable with its length class and strength.
    """
    seen = words.evidence
    known, place = (words.row > 0, 2), (words.place, PLACES)
    length = (np.minimum(words.length, 6) - 1, 6)
    edge_length = (np.minimum(words.length, EDGE_LENGTHS) - 1, EDGE_LENGTHS)
    stem, rest = (words.stem_strength, STRENGTHS), (words.rest_strength, STRENGTHS)
    head, tail = (words.head, SYLLABLE_COUNT), (words.tail, SYLLABLE_COUNT)
    on_stem, on_rest = (words.stem_strength > 0, 2), (words.rest_strength > 0, 2)
    is_part, whole = (seen.part > 0, 2), (words.place == AT_START + AT_END, 2)
    part, fine_part = _bucket(seen.part, _COARSE), _bucket(seen.part, _FINE)
    used = _bucket(corpus_count(seen), _COARSE)
    entry = (seen.entry, len(Entry))
    division = (words.division * (words.row > 0), STRENGTHS)
    middle = seen.part - seen.first - seen.last
    in_place = np.select([words.place == p for p in (0, AT_START, AT_END)], [middle, seen.first, seen.last])

    for columns in (
        (known, place, (words.length, LONGEST_WORD + 1)),
        (known, is_part, length, stem, rest),
        (whole, length, fine_part),
        (place, edge_length, part, _bucket(in_place, _COARSE)),
        (whole, length, is_part, _bucket(seen.stem, _FINE), _bucket(seen.inflected, (1, 3))),
        (whole, edge_length, is_part, _bucket(seen.morpheme, _FINE)),
        (whole, length, part, entry),
        (whole, edge_length, is_part, used, entry),
        (edge_length, part, _bucket(seen.divided, _FINE[:7])),
        (edge_length, is_part, _bucket(seen.spaced, (1, 3)), _share(seen.stem, seen.spaced)),
        (edge_length, part, _share(seen.part, seen.divided)),
        (whole, edge_length, part, division, entry),
    ):
        yield _feature(_SHARED_RATE, *columns)
    for columns in (
        (head, is_part, (words.length > 1, 2)),
        (tail, is_part, (words.length > 1, 2)),
        (head, edge_length, on_rest, is_part),
        (tail, edge_length, on_stem, is_part),
    ):
        yield _feature(SPARSE_RATE, *columns)
    yield _feature(SPARSE_RATE, (words.row * (seen.part > 3), lexicon_size), place)
