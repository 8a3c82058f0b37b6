"""The word model's files. Its arrays are mapped, so that workers share them and start at once."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from analyzer_service.analysis.words.layout import Entry, Trait
from analyzer_service.analysis.words.trie import build_trie, value_of

_ARRAYS = ("slots", "entries", "weights", "letters", "spellings", "compounds")
_DESCRIPTION = "model.json"


@dataclass(frozen=True)
class WordModel:
    slots: NDArray[np.uint64]  # the trie, from a spelling to its first entry; then a team's own trie
    entries: NDArray[np.uint16]
    weights: NDArray[np.int8]
    letters: NDArray[np.uint16]
    spellings: NDArray[np.int32]  # spelling n is letters[spellings[n]:spellings[n + 1]]
    compounds: NDArray[np.uint8]  # a Bloom filter of the compounds that dictionaries and writers know
    main_slots: int
    tags: int
    states: int
    shapes: int
    beam: int  # a path that falls this far behind another is given up
    margin: int  # documents also get the words of a reading that scores within this of the best
    own_noun: list[int]  # the entry that a team's own noun gets
    symbols: list[str]
    hanja: dict[str, str]

    @classmethod
    def load(cls, folder: Path) -> Self:
        arrays = {name: np.load(folder / f"{name}.npy", mmap_mode="r") for name in _ARRAYS}
        return cls(**arrays, **json.loads((folder / _DESCRIPTION).read_bytes()))

    def save(self, folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        description: dict[str, Any] = dict(vars(self))
        for name in _ARRAYS:
            np.save(folder / f"{name}.npy", description.pop(name))
        (folder / _DESCRIPTION).write_bytes(json.dumps(description, ensure_ascii=False).encode() + b"\n")

    def kinds(self, hangul: str) -> set[int]:
        """The `Kind` of each entry that is spelled so."""
        entry, kinds = value_of(self.slots.data[: self.main_slots], hangul), set()
        while entry:
            kinds.add(int(self.entries[entry, Entry.KIND]))
            entry = 0 if self.entries[entry, Entry.TRAITS] & Trait.LAST else entry + 1
        return kinds

    def with_nouns(self, nouns: Mapping[str, Sequence[str]]) -> Self:
        """This model with a team's own nouns, each with its parts."""
        if not nouns:
            return self
        rows = np.tile(np.array(self.own_noun, np.uint16), (len(nouns), 1))
        rows[:, Entry.CUTS] = list(map(cut_bits, nouns.values()))
        own = build_trie((noun, number) for number, noun in enumerate(nouns, len(self.entries)))
        return replace(self, slots=np.concatenate([self.slots, own]), entries=np.vstack([self.entries, rows]))


def cut_bits(parts: Sequence[str]) -> int:
    return sum(1 << end for end in accumulate(map(len, parts[:-1])))
