"""Counts of complete compounds, and mutual information from them (Kwak et al. 2000, 4.1 and 4.3)."""

import io
import lzma
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from analyzer_service.compounds.corpus import (
    NO_NOUN,
    UNKNOWN_NOUN,
    Array,
    TaggedCorpus,
    look_up,
    pack,
    unpack,
)


@dataclass(frozen=True)
class Statistics:
    noun_ids: dict[str, int]
    noun_counts: Array  # by id: in a complete compound of any length
    compounds: Array  # packed and sorted
    compound_counts: Array
    total_nouns: int

    @classmethod
    def count(cls, corpus: TaggedCorpus) -> Self:
        """A complete compound is a run of nouns with no noun before or after it."""
        nouns = corpus.nouns
        edges = np.diff((nouns != NO_NOUN).astype(np.int8))
        starts = np.flatnonzero(edges == 1) + 1
        lengths = np.flatnonzero(edges == -1) + 1 - starts
        starts = starts[(lengths == 2) | (lengths == 3)]
        runs = pack(nouns[starts], nouns[starts + 1], nouns[starts + 2])
        compounds, counts = np.unique(runs[_all_known(runs)], return_counts=True)
        noun_counts = np.bincount(nouns, minlength=len(corpus.noun_ids) + 2)
        noun_counts[[NO_NOUN, UNKNOWN_NOUN]] = 0
        return cls(corpus.noun_ids, noun_counts, compounds, counts, int(noun_counts.sum()))

    def at_least(self, compounds: Array, counts: Array) -> Self:
        """These statistics with each of `compounds` raised to its count, or added."""
        known = _all_known(compounds)
        compounds, counts = compounds[known], counts[known]
        merged = np.union1d(self.compounds, compounds)
        merged_counts = np.maximum(self.frequency(merged), look_up(compounds, counts, merged))
        return replace(self, compounds=merged, compound_counts=merged_counts)

    def pack(self, compounds: Sequence[tuple[str, ...]]) -> Array:
        known = self.noun_ids.get
        # Only pairs and triples are counted.
        rows = [
            [*(known(noun, UNKNOWN_NOUN) for noun in compound), NO_NOUN][:3]
            if len(compound) in (2, 3)
            else [UNKNOWN_NOUN] * 3
            for compound in compounds
        ]
        return pack(*np.array(rows, np.int64).reshape(-1, 3).T)

    def frequency(self, compounds: Array) -> Array:
        return look_up(self.compounds, self.compound_counts, compounds)

    def head_frequency(self, compounds: Array) -> Array:
        """How often each compound's last noun ends a complete compound."""
        return self._head_counts.take(_heads(compounds))

    def modifier_frequency(self, compounds: Array) -> Array:
        """How often each compound's first noun begins a complete compound."""
        return self._modifier_counts.take(unpack(compounds)[0])

    def mutual_information(self, compounds: Array) -> Array:
        """In bits; NaN for a compound that was never seen.

        Pairs follow Church and Hanks (1990). Triples follow Su et al. (1994), where chance also covers a
        noun that falls beside a true pair.
        """
        total = max(self.total_nouns, 1)
        observed = self.frequency(compounds) / total
        seen = np.flatnonzero(observed)
        x, y, z = unpack(compounds[seen])
        p_x, p_y, p_z = (self.noun_counts[noun] / total for noun in (x, y, z))
        p_xy, p_yz = self.frequency(pack(x, y)) / total, self.frequency(pack(y, z)) / total
        by_chance = np.where(z == NO_NOUN, p_x * p_y, p_x * p_y * p_z + p_x * p_yz + p_xy * p_z)
        information = np.full(len(compounds), np.nan)
        information[seen] = np.log2(observed[seen] / by_chance)
        return information

    @cached_property
    def _head_counts(self) -> Array:
        return np.bincount(_heads(self.compounds), self.compound_counts, len(self.noun_counts))

    @cached_property
    def _modifier_counts(self) -> Array:
        return np.bincount(unpack(self.compounds)[0], self.compound_counts, len(self.noun_counts))

    def to_bytes(self) -> bytes:
        """Keeps only the nouns that are in a compound, numbered by frequency, which packs best."""
        names = ["", "", *self.noun_ids]
        members = np.setdiff1d(np.concatenate(unpack(self.compounds)), [NO_NOUN])
        used = sorted(members.tolist(), key=lambda old: (-self.noun_counts[old], names[old]))
        renumber = np.zeros(len(names), np.int64)
        renumber[used] = np.arange(2, len(used) + 2)
        compounds = pack(*(renumber[noun] for noun in unpack(self.compounds)))
        order = np.argsort(compounds)
        x, y, z = unpack(compounds[order])
        x_steps = np.diff(x, prepend=0)
        y_steps = np.where(x_steps, y, np.diff(y, prepend=0))
        buffer = io.BytesIO()
        np.save(buffer, np.frombuffer("\n".join(names[old] for old in used).encode(), np.uint8))
        np.save(buffer, np.array([self.total_nouns], "<i8"))
        for column in (self.noun_counts[used], x_steps, y_steps, z, self.compound_counts[order]):
            np.save(buffer, column.astype("<u4").view(np.uint8).reshape(-1, 4).T.copy())  # by byte plane
        return lzma.compress(buffer.getvalue())

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        buffer = io.BytesIO(lzma.decompress(data))
        names, total, *planes = (np.load(buffer, allow_pickle=False) for _ in range(7))
        noun_counts, x_steps, y_steps, z, counts = (
            each.T.copy().view("<u4").ravel().astype(np.int64) for each in planes
        )
        y_sums = y_steps.cumsum()
        y = y_sums - np.maximum.accumulate(np.where(x_steps, y_sums - y_steps, 0))
        noun_ids = {name: row for row, name in enumerate(names.tobytes().decode().split("\n"), 2)}
        noun_counts = np.concatenate([[0, 0], noun_counts])
        return cls(noun_ids, noun_counts, pack(x_steps.cumsum(), y, z), counts, int(total[0]))


class SeedInformation(NamedTuple):
    """The seeds' mean mutual information, which a candidate must pass to count as a true compound."""

    pairs: float
    triples: float

    @classmethod
    def measure(cls, statistics: Statistics, seeds: Array) -> "SeedInformation":
        seen = seeds[statistics.frequency(seeds) > 0]
        information, triple = statistics.mutual_information(seen), is_triple(seen)
        # With seeds of one length only, their mean serves for both.
        return cls(
            *(float((information[of] if of.any() else information).mean()) for of in (~triple, triple))
        )

    def of(self, compounds: Array) -> Array:
        return np.where(is_triple(compounds), self.triples, self.pairs)


def is_triple(compounds: Array) -> Array:
    triple: Array = unpack(compounds)[2] != NO_NOUN
    return triple


def _heads(compounds: Array) -> Array:
    _, second, third = unpack(compounds)
    heads: Array = np.where(third == NO_NOUN, second, third)
    return heads


def _all_known(compounds: Array) -> Array:
    first, second, third = unpack(compounds)
    known: Array = (first != UNKNOWN_NOUN) & (second != UNKNOWN_NOUN) & (third != UNKNOWN_NOUN)
    return known
