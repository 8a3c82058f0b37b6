"""The splitter's training examples, as lattices of candidate words."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from analyzer_service.segmentation.hangul import syllable_numbers
from analyzer_service.segmentation.splitter import AT_END, AT_START, LONGEST_WORD
from analyzer_service.segmentation.storage import Array
from analyzer_service.training.segmentation.evidence import FEWEST_STEMS, Evidence
from analyzer_service.training.segmentation.mecab_nouns import Entry
from analyzer_service.training.segmentation.splitter.features import Candidates, strength

_LONGEST_EXAMPLE = 24
# What a simple noun counts for beside a listed compound: they trade false splits against missed ones.
_PART_IMPORTANCE = 1.5
_CORPUS_NOUN_IMPORTANCE = 0.5
_NAME_IMPORTANCE = 1


class Example(NamedTuple):
    parts: tuple[str, ...]
    importance: float
    listed: bool = False  # the lexicon's counts include this very example
    hidden: bool = False  # stands for a word that the lexicon lacks


class Spans(NamedTuple):
    starts: Array  # [span]
    ends: Array  # [span]
    gold: Array  # [example, span]
    candidates: Candidates  # [example, span]


def examples(words: list[str], evidence: Evidence, compounds: Sequence[tuple[str, ...]]) -> Iterator[Example]:
    """A compound list alone would teach that everything splits, so simple nouns are examples too."""
    for parts in compounds:
        if max(map(len, parts)) <= LONGEST_WORD and sum(map(len, parts)) <= _LONGEST_EXAMPLE:
            yield Example(parts, 1, listed=True)
    columns = (evidence.part, evidence.divided, evidence.inflected, evidence.entry)
    for word, part, divided, inflected, entry in zip(words, *(c.tolist() for c in columns), strict=True):
        if len(word) < 2 or divided > part:
            continue
        if part:
            yield Example((word,), _PART_IMPORTANCE, listed=True)
            continue
        # Up to three syllables, a noun that takes particles is a root with at most an affix.
        if inflected and (len(word) <= 3 or entry in (Entry.NOUN, Entry.NAME)):
            yield Example((word,), _CORPUS_NOUN_IMPORTANCE)
        if entry == Entry.NAME and len(word) > 2:
            yield Example((word,), _NAME_IMPORTANCE, hidden=True)


def spans_of(group: Sequence[Example], row_of: dict[str, int], evidence: Evidence) -> Spans:
    """Every candidate word of examples that are all of one length."""
    texts = ["".join(example.parts) for example in group]
    size = len(texts[0])
    spans = [(i, j) for j in range(1, size + 1) for i in range(max(0, j - LONGEST_WORD), j)]
    starts, ends = np.array(spans).T
    is_cut = np.zeros((len(texts), size + 1), bool)
    for cuts, example in zip(is_cut, group, strict=True):
        cuts[list(accumulate(map(len, example.parts), initial=0))] = True
    bounded = is_cut[:, starts] & is_cut[:, ends]
    cuts_so_far = is_cut.cumsum(axis=1)
    gold = bounded & (cuts_so_far[:, ends] - cuts_so_far[:, starts] == 1)
    place = np.broadcast_to(AT_START * (starts == 0) + AT_END * (ends == size), gold.shape)

    rows = np.array([[row_of.get(text[i:j], 0) for i, j in spans] for text in texts], np.int32)
    rows[gold & np.array([[example.hidden] for example in group])] = 0
    seen = evidence.take(rows)
    # Each example is left out of its own counts. Otherwise every true part would be a known word,
    # and nothing would be learned about the unknown ones that new compounds have.
    counted = np.array([[example.listed] for example in group]) & (rows > 0)
    seen.part[counted & gold] -= 1
    seen.first[counted & gold & (place == AT_START)] -= 1
    seen.last[counted & gold & (place == AT_END)] -= 1
    seen.divided[counted & bounded & ~gold] -= 1
    unknown = (seen.part == 0) & (seen.morpheme == 0) & (seen.stem < FEWEST_STEMS)
    for column in (rows, *seen):
        column[unknown] = 0

    strengths = np.zeros((len(texts), size + 1, size + 1), np.int8)
    strengths[:, starts, ends] = strength(seen)
    division = np.zeros(gold.shape, np.int8)
    for number, (i, j) in enumerate(spans):
        if j - i >= 4:
            weaker_halves = np.minimum(strengths[:, i, i + 2 : j - 1], strengths[:, i + 2 : j - 1, j])
            division[:, number] = weaker_halves.max(axis=1)
    syllables = syllable_numbers("".join(texts)).reshape(len(texts), size)
    candidates = Candidates(
        row=rows,
        evidence=seen,
        length=np.broadcast_to(ends - starts, gold.shape),
        place=place,
        head=syllables[:, starts],
        tail=syllables[:, ends - 1],
        stem_strength=strengths[:, starts, ends - 1],
        rest_strength=strengths[:, starts + 1, ends],
        division=division,
    )
    return Spans(starts, ends, gold, candidates)
