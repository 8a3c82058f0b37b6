"""Counts for Shin and Park's models, and their constants from held-out text."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from analyzer_service.segmentation.bigrams import (
    CHARACTER_BITS,
    MODELS,
    WORD_BITS,
    BigramCounts,
    BigramSegmenter,
    Constants,
)
from analyzer_service.segmentation.gaps import open_gaps
from analyzer_service.segmentation.hangul import code_points
from analyzer_service.segmentation.storage import Array, pack_words, unpack_words
from analyzer_service.training.segmentation.corpus import EDGE, Corpus

_HELD_OUT_WORDS = 5000
_LONGEST_HELD_OUT_LINE = 1000
_ALL_WORD_PAIRS_UP_TO = 500_000  # past this many, the pairs seen once are dropped
# The paper calls c a normalising constant. Below 1, model 1 would never cut, so c is chosen as λ is.
_SCALES = (1, 2, 4, 6, 10, 15, 20, 40)
_CANDIDATES = {
    1: [Constants(scale, 1) for scale in _SCALES],
    2: [Constants(scale, 1) for scale in _SCALES],
    3: [Constants(scale, share) for scale in (1, 2, 4, 10, 20) for share in (0.01, 0.1, 0.5, 0.9)],
}


def learn_bigrams(corpus: Corpus, base: dict[str, Array] | None) -> dict[str, Array]:
    """With a base model, its counts are added and its constants are kept."""
    tables = _count(corpus.words, corpus.sequence, base)
    return {**tables, "constants": base["constants"] if base else _choose_constants(corpus)}


def _totals(keys: Sequence[Array], counts: Sequence[Array]) -> tuple[Array, Array]:
    distinct, which = np.unique(np.concatenate(keys), return_inverse=True)
    return distinct, np.bincount(which, np.concatenate(counts), len(distinct)).astype(np.int64)


def _count(words: list[str], sequence: Array, base: dict[str, Array] | None) -> dict[str, Array]:
    """Sorted keys are stored as differences, which compress well."""
    uses = np.bincount(sequence, minlength=len(words))
    pairs, pair_counts = np.unique(
        sequence[:-1].astype(np.int64) << WORD_BITS | sequence[1:], return_counts=True
    )
    within_lines = pairs % (1 << WORD_BITS) != EDGE
    pairs, pair_counts = pairs[within_lines], pair_counts[within_lines]
    left, right = np.divmod(pairs, 1 << WORD_BITS)
    return {
        **_count_characters(words, uses, left, right, pair_counts, base),
        **_count_words(words, uses, left, right, pair_counts, base),
    }


def _count_characters(
    words: list[str], uses: Array, left: Array, right: Array, counts: Array, base: dict[str, Array] | None
) -> dict[str, Array]:
    codes, lengths = code_points("".join(words)), np.array(list(map(len, words)))
    ends, owner = np.cumsum(lengths), np.repeat(np.arange(len(words)), lengths)
    inside, across = owner[:-1] == owner[1:], left != EDGE
    keys = [
        (codes[:-1] << CHARACTER_BITS | codes[1:])[inside],
        codes[ends[left[across]] - 1] << CHARACTER_BITS | codes[(ends - lengths)[right[across]]],
    ]
    together = [uses[owner[1:][inside]], np.zeros(len(keys[1]))]
    apart = [np.zeros(len(keys[0])), counts[across]]
    if base:
        keys.append(base["character_pairs"].cumsum())
        together.append(base["together"])
        apart.append(base["apart"])
    distinct, apart_totals = _totals(keys, apart)
    return {
        "character_pairs": np.diff(distinct, prepend=0),
        "apart": apart_totals.astype(np.uint32),
        "together": _totals(keys, together)[1].astype(np.uint32),
    }


def _count_words(
    words: list[str], uses: Array, left: Array, right: Array, counts: Array, base: dict[str, Array] | None
) -> dict[str, Array]:
    if len(counts) > _ALL_WORD_PAIRS_UP_TO:
        left, right, counts = left[counts > 1], right[counts > 1], counts[counts > 1]
    if base:
        base_left, base_right = np.divmod(base["word_pairs"].cumsum(), 1 << WORD_BITS)
        left, right = np.append(left, base_left + len(words)), np.append(right, base_right + len(words))
        counts, uses = np.append(counts, base["word_pair_counts"]), np.append(uses, base["word_counts"])
        words = [*words, "", *unpack_words(base["words"])]
    kept = sorted({"", *(words[number] for number in np.union1d(left, right).tolist())})
    number_of = {word: number for number, word in enumerate(kept)}
    renumbered = np.array([number_of.get(word, len(kept)) for word in words])
    pairs, counts = _totals([renumbered[left] << WORD_BITS | renumbered[right]], [counts])
    return {
        "words": pack_words(kept[1:]),
        "word_counts": np.bincount(renumbered, uses)[: len(kept)].astype(np.uint32),
        "word_pairs": np.diff(pairs, prepend=0),
        "word_pair_counts": counts.astype(np.uint32),
    }


def _choose_constants(corpus: Corpus) -> Array:
    """For each model, the constants with the best F1 on the words of evenly spread lines left uncounted."""
    edges = np.flatnonzero(corpus.sequence == EDGE)
    counted = np.ones(len(corpus.sequence), bool)
    held_out = []
    for start, end in list(pairwise(edges.tolist()))[:: max(10, len(counted) // _HELD_OUT_WORDS)]:
        counted[start:end] = False
        words = [corpus.words[number] for number in corpus.sequence[start + 1 : end]]
        if sum(map(len, words)) <= _LONGEST_HELD_OUT_LINE:
            held_out.append(("".join(words), _word_spans(words)))
    counts = BigramCounts(_count(corpus.words, corpus.sequence[counted], None))

    def quality(model: int, constants: Constants) -> float:
        segmenter, right, total = BigramSegmenter(counts, model, constants), 0, 1
        for text, spans in held_out:
            found = _word_spans(segmenter.words(text, open_gaps(text)))
            right, total = right + len(spans & found), total + len(spans) + len(found)
        return right / total

    return np.array([max((quality(m, c), c) for c in _CANDIDATES[m])[1] for m in MODELS], float)


def _word_spans(words: list[str]) -> set[tuple[int, int]]:
    return set(pairwise(accumulate(map(len, words), initial=0)))
