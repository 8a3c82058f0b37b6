"""A tagged corpus as two columns of integers, so that learning can use numpy and never tags twice."""

from array import array
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from analyzer_service.compounds.symbols import END, NOUN, tag_of

Array = NDArray[Any]

# A compound is one integer: three nouns of 21 bits, the last NO_NOUN for a pair.
NOUN_BITS = 21
NO_NOUN, UNKNOWN_NOUN = 0, 1
_MAX_NOUNS = 1 << NOUN_BITS


def pack(first: Array, second: Array, third: Array | int = NO_NOUN) -> Array:
    return first.astype(np.int64) << 2 * NOUN_BITS | second.astype(np.int64) << NOUN_BITS | third


def unpack(compounds: Array) -> tuple[Array, Array, Array]:
    mask = _MAX_NOUNS - 1
    return compounds >> 2 * NOUN_BITS, compounds >> NOUN_BITS & mask, compounds & mask


def look_up(keys: Array, values: Array, wanted: Array) -> Array:
    """The value of each wanted key among the sorted `keys`, or 0."""
    if not len(keys):
        return np.zeros(len(wanted), values.dtype)
    rows = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    return np.where(keys[rows] == wanted, values[rows], 0)


class TaggedCorpus(NamedTuple):
    symbol_names: list[str]
    noun_ids: dict[str, int]
    symbols: Array  # one a morpheme, with END before the first line and after every line
    nouns: Array  # NO_NOUN where the morpheme is none
    line_starts: Array

    def pack_compounds(self, compounds: Iterable[tuple[str, ...]]) -> Array:
        """Those of 2 or 3 nouns that the corpus has the nouns for, sorted."""
        rows = [
            [*(self.noun_ids[noun] for noun in compound), NO_NOUN][:3]
            for compound in compounds
            if len(compound) in (2, 3) and all(noun in self.noun_ids for noun in compound)
        ]
        return np.unique(pack(*np.array(rows, np.int64).reshape(-1, 3).T))


def encode(lines: Iterable[Iterable[tuple[str, str]]]) -> TaggedCorpus:
    """Each line is its morphemes as (symbol, term)."""
    symbol_ids, noun_symbols = {END: 0}, set()
    noun_ids: dict[str, int] = {}
    symbols, nouns, line_starts = array("i", [0]), array("i", [NO_NOUN]), array("q")
    for line in lines:
        line_starts.append(len(symbols))
        for symbol, term in line:
            if symbol not in symbol_ids:
                symbol_ids[symbol] = len(symbol_ids)
                if tag_of(symbol) == NOUN:
                    noun_symbols.add(symbol)
            symbols.append(symbol_ids[symbol])
            if symbol not in noun_symbols:
                nouns.append(NO_NOUN)
                continue
            if term not in noun_ids and len(noun_ids) + 2 < _MAX_NOUNS:
                noun_ids[term] = len(noun_ids) + 2
            nouns.append(noun_ids.get(term, UNKNOWN_NOUN))
        symbols.append(0)
        nouns.append(NO_NOUN)
    return TaggedCorpus(list(symbol_ids), noun_ids, np.array(symbols), np.array(nouns), np.array(line_starts))
