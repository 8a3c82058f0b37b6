"""What the perceptron learns from: sentences, fragments of them and made-up queries, as the lattice's cells.

Each pass leaves out other spaces and hides other nouns from the lexicon, as other text would.
"""

from array import array
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analyzer_service.analysis.words.layout import LONGEST_ENTRY, LONGEST_UNKNOWN, Cell, Cut, Kind, Wanted
from analyzer_service.segmentation.storage import Array
from analyzer_service.training.words.cutting import Cutter
from analyzer_service.training.words.grammar import entry_key
from analyzer_service.training.words.labelling import Label
from analyzer_service.training.words.nouns import Nouns
from analyzer_service.training.words.queries import Queries, Word, last_word_forms
from analyzer_service.training.words.teacher import BREAK, TaughtCorpus

LONGEST_EXAMPLE = 400  # characters; it must fit one window of the lattice
_MOST_WORDS = 24
_FRAGMENTS_A_WORD = 0.15
_FRAGMENTS_WITH_A_PARTICLE = 0.3
# The share of examples that lose spaces, and how many of their spaces each of those loses.
_SLOPPINESS = ((0.2, 0.3), (0.05, 1.0))
_SHORT_AND_SOLID = 0.1  # and the share of those with three words or fewer that lose all
_NEVER_FIRST = frozenset(
    {"VX", "VCP", "XSV", "XSA", "JKS", "JKO", "JKG", "JKB", "JKQ", "JX", "JC", "EC", "ETM", "NNB"}
)
_LOST_AFTER_A_SHORT_ADVERB = 0.25
_CHARACTER, _WANTED, _CUT, _WHOLE, _HIDE_WHOLE, _PART, _HIDE_PART = range(7)
_CERTAIN = 1000


class Batch(NamedTuple):
    cells: Array
    starts: list[int]
    ends: list[int]


class Examples:
    def __init__(
        self,
        corpus: TaughtCorpus,
        words: Sequence[Word],
        queries: Queries,
        cutter: Cutter,
        nouns: Nouns,
        entries: Mapping[Hashable, int],
    ) -> None:
        self._cutter, self._nouns, self._entries = cutter, nouns, entries
        self._label_cells: dict[Label, array[int]] = {}
        self._cells, self._bounds, self._is_short_adverb = array("i"), array("q", [0]), array("b")
        self._numbers: dict[Word, int] = {}
        numbers = np.array([self._number(word) for word in words])
        endings = list(zip(*map(last_word_forms, words), strict=True))
        self._last = np.array([list(map(self._number, each)) for each in endings])
        self._alone = np.array([[self._number(queries.alone(word)) for word in each] for each in endings])
        self._as_noun = np.array([self._number(queries.among_nouns(word) or ()) for word in words])
        self._begins_with_noun = np.array([bool(word) and word[0].kind is Kind.NOUN for word in words])
        self._can_begin = np.array([bool(word) and word[0].tag not in _NEVER_FIRST for word in words])
        self._corpus, self._numbers_of_corpus = corpus.sequence, numbers
        self._sentences = list(_sentences(corpus))
        self._made = [tuple(map(self._number, query)) for query in queries.made_up()]

    def batches(self, seed: int, size: int = 100_000) -> Iterator[Batch]:
        """Every example once, shuffled, with other spaces lost and other nouns hidden for each seed."""
        random = np.random.default_rng(seed)
        sequence = self._numbers_of_corpus[self._corpus]
        fragments, fragment_sizes = self._fragments(random)
        made_sizes = np.array(list(map(len, self._made)))
        words = np.concatenate([sequence, fragments, [word for made in self._made for word in made]])
        sentence_starts, sentence_ends = np.array(self._sentences).T
        sizes = np.concatenate([fragment_sizes, made_sizes])
        starts = np.concatenate([sentence_starts, len(sequence) + sizes.cumsum() - sizes])
        sizes = np.concatenate([sentence_ends - sentence_starts, sizes])
        order = random.permutation(len(starts))
        for first in range(0, len(order), size):
            chosen = order[first : first + size]
            yield self._batch(words[_ranges(starts[chosen], sizes[chosen])], sizes[chosen], random)

    def _batch(self, words: Array, sizes: Array, random: np.random.Generator) -> Batch:
        bounds, last_words = np.frombuffer(self._bounds, np.int64), sizes.cumsum() - 1
        shares, rates = zip(*_SLOPPINESS, strict=True)
        lost = random.choice([*rates, 0], len(sizes), p=[*shares, 1 - sum(shares)])
        lost = np.repeat(
            np.maximum(lost, (sizes <= 3) & (random.random(len(sizes)) < _SHORT_AND_SOLID)), sizes
        )
        lost = np.maximum(
            lost, np.frombuffer(self._is_short_adverb, np.int8)[words] * _LOST_AFTER_A_SHORT_ADVERB
        )
        is_spaced = random.random(len(words)) >= lost
        is_spaced[last_words] = True
        # Each word is stored with a space after it.
        lengths = bounds[words + 1] - bounds[words] - 1 + is_spaced
        rows = np.frombuffer(self._cells, np.int32).reshape(-1, 7)[_ranges(bounds[words], lengths)]
        cells = np.zeros((len(rows), len(Cell)), np.int32)
        cells[:, [Cell.CHARACTER, Cell.WANTED, Cell.CUT]] = rows[:, [_CHARACTER, _WANTED, _CUT]]
        for length, chance in ((_WHOLE, _HIDE_WHOLE), (_PART, _HIDE_PART)):
            is_hidden = random.integers(_CERTAIN, size=len(rows), dtype=np.int16) < rows[:, chance]
            cells[:, Cell.CUT] |= is_hidden.astype(np.int32) << rows[:, length] + 1
        ends = lengths.cumsum()[last_words]
        return Batch(cells, [0, *ends[:-1].tolist()], (ends - 1).tolist())

    def _fragments(self, random: np.random.Generator) -> tuple[Array, Array]:
        """One to three words from a sentence. The last has no punctuation, and often no particle."""
        corpus = self._corpus
        starts = random.integers(len(corpus) - 3, size=int(_FRAGMENTS_A_WORD * len(corpus)))
        sizes = random.integers(1, 4, size=len(starts))
        is_inside = np.all([(corpus[starts + step] != BREAK) | (step >= sizes) for step in range(3)], axis=0)
        is_sound = is_inside & self._can_begin[corpus[starts]]
        starts, sizes = starts[is_sound], sizes[is_sound]
        taught, last = corpus[_ranges(starts, sizes)], sizes.cumsum() - 1
        words = self._numbers_of_corpus[taught]
        endings = (random.random(len(last)) > _FRAGMENTS_WITH_A_PARTICLE).astype(int), taught[last]
        words[last] = np.where(sizes == 1, self._alone[endings], self._last[endings])
        # A string of nouns is a query, though in its sentence one of them was a verb.
        as_noun, is_inner = self._as_noun[taught], np.ones(len(taught), bool)
        is_inner[last] = False
        fits = np.where(is_inner, as_noun != self._number(()), self._begins_with_noun[taught])
        is_string = np.repeat(np.logical_and.reduceat(fits, last + 1 - sizes), sizes)
        return np.where(is_string & is_inner, as_noun, words), sizes

    def _number(self, word: Word) -> int:
        if word not in self._numbers:
            self._numbers[word] = len(self._numbers)
            for label in word:
                self._cells += self._cells_of(label)
            self._cells.extend((ord(" "), 0, Cut.YES, 0, 0, 0, 0))
            self._bounds.append(len(self._cells) // 7)
            self._is_short_adverb.append(
                len(word) == 1 and word[0].tag == "MAG" and len(word[0].surface) == 1
            )
        return self._numbers[word]

    def _cells_of(self, label: Label) -> "array[int]":
        if label not in self._label_cells:
            rows = [[ord(character), 0, 0, 0, 0, 0, 0] for character in label.surface]
            if label.kind is Kind.NOUN:
                self._mark_noun(label.surface, rows)
            elif entry := self._entries.get(entry_key(label)):
                for row in rows:
                    row[_WANTED] = entry
                rows[0][_CUT] = Cut.YES
            elif label.surface[0] < "\u3400":
                rows[0][_CUT] = Cut.YES
            self._label_cells[label] = array("i", [value for row in rows for value in row])
        return self._label_cells[label]

    def _mark_noun(self, noun: str, rows: list[list[int]]) -> None:
        start, parts = 0, self._cutter.parts(noun)
        for part in parts:
            for row in rows[start : start + len(part)]:
                row[_WANTED], row[_CUT] = Wanted.NOUN, Cut.NO if len(part) <= LONGEST_UNKNOWN else Cut.EITHER
            rows[start][_CUT] = Cut.YES
            if part in self._cutter.negated:
                rows[start + 1][_CUT] = Cut.AFTER_NEGATION
            if len(parts) > 1 and 1 < len(part) <= LONGEST_ENTRY:
                rows[start][_PART], rows[start][_HIDE_PART] = len(part), self._chance_of_hiding(part)
            start += len(part)
        if 1 < len(noun) <= LONGEST_ENTRY:
            chance = self._chance_of_hiding(noun)
            rows[0][_WHOLE], rows[0][_HIDE_WHOLE] = len(noun), max(chance, _CERTAIN // 10 * (len(parts) > 1))

    def _chance_of_hiding(self, noun: str) -> int:
        """Other text has words that the lexicon lacks, and they look like its rarest ones."""
        return int(_CERTAIN * 0.6 / max(self._nouns.counts[noun] + self._nouns.in_names[noun] // 2, 2))


def _ranges(starts: Array, sizes: Array) -> Array:
    """The numbers of each range, one range after the other."""
    ranges: Array = np.repeat(starts - (sizes.cumsum() - sizes), sizes) + np.arange(sizes.sum())
    return ranges


def _sentences(corpus: TaughtCorpus) -> Iterator[tuple[int, int]]:
    is_last = np.array([word.text.endswith((".", "?", "!")) for word in corpus.words])
    is_break = corpus.sequence == BREAK
    starts = np.flatnonzero(np.concatenate([[True], is_break | is_last[corpus.sequence]]))
    for start, end in pairwise(starts.tolist()):
        end -= int(is_break[end - 1])
        for first in range(start, end, _MOST_WORDS):
            yield first, min(first + _MOST_WORDS, end)
