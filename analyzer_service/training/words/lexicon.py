"""Packs the readings of every spelling into the word model's arrays."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from itertools import accumulate
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from analyzer_service.analysis.words.known_compounds import build_filter
from analyzer_service.analysis.words.lattice import weights_before_the_hashed
from analyzer_service.analysis.words.layout import Entry, Fixed, Kind, Trait
from analyzer_service.analysis.words.model import WordModel
from analyzer_service.analysis.words.trie import build_trie
from analyzer_service.compounds.symbols import END, NOUN, NUMBER, lexicalised
from analyzer_service.errors import LimitError

HASHED_WEIGHTS = 3 << 20
_MOST_OF_A_COLUMN = 1 << 16

Name = TypeVar("Name", bound=Hashable)


class Reading(NamedTuple):
    """An `Entry`, with names in the place of numbers."""

    kind: Kind
    tag: str
    state: str
    shape: Hashable
    traits: int
    symbol: str
    term: str = ""
    others: tuple[str, ...] = ()
    cuts: int = 0
    closer: str = ""
    is_unfinished: bool = False  # an ending may have begun in its last syllable


def _fixed(kind: Kind, tag: str, symbol: str, traits: int = 0) -> Reading:
    return Reading(kind, tag, tag, (), traits, symbol)


_FIXED = {
    Fixed.EDGE: _fixed(Kind.SIGN, "edge", END),
    Fixed.UNKNOWN: _fixed(Kind.UNKNOWN, "unknown", NOUN, Trait.BEGINS_COMPOUNDS),
    Fixed.DIGITS: _fixed(Kind.DIGITS, "digits", NUMBER),
    Fixed.LETTERS: _fixed(Kind.LETTERS, "letters", NOUN),
    # No training text has a user's entry, but the same words follow one as follow a word in Latin letters.
    Fixed.USER: _fixed(Kind.USER, "letters", NOUN, Trait.BEGINS_COMPOUNDS | Trait.ENDS_COMPOUNDS),
    Fixed.STOP: _fixed(Kind.SIGN, "stop", END),
    Fixed.QUESTION: _fixed(Kind.SIGN, "question", END),
    Fixed.COMMA: _fixed(Kind.SIGN, "comma", lexicalised("SC", ",")),
    Fixed.MIDDLE_DOT: _fixed(Kind.SIGN, "separator", lexicalised("SC", "·")),
    Fixed.SLASH: _fixed(Kind.SIGN, "separator", lexicalised("SC", "/")),
    Fixed.HYPHEN: _fixed(Kind.SIGN, "sign", lexicalised("SY", "-")),
    Fixed.UNDERSCORE: _fixed(Kind.SIGN, "sign", lexicalised("SY", "_")),
    Fixed.OPENING: _fixed(Kind.SIGN, "opening", "SSO"),
    Fixed.CLOSING: _fixed(Kind.SIGN, "closing", "SSC"),
    Fixed.SIGN: _fixed(Kind.SIGN, "sign", "SY"),
}


def _followers(reading: Reading) -> int:
    """A unit needs a number before it, and the rest of an ending needs its beginning."""
    barred = {Kind.UNIT, Kind.CONTINUATION}
    if reading.kind in (Kind.DIGITS, Kind.NUMERAL):
        barred.remove(Kind.UNIT)
    if reading.is_unfinished:
        barred.discard(Kind.CONTINUATION)
    return sum(1 << kind for kind in Kind if kind not in barred)


class _Numbers(dict[Name, int], Generic[Name]):
    def __missing__(self, name: Name) -> int:
        if len(self) == _MOST_OF_A_COLUMN:
            raise LimitError(f"a lexicon holds {_MOST_OF_A_COLUMN:,} like {name!r}")
        self[name] = len(self)
        return self[name]


def pack(
    readings: Mapping[str, Sequence[Reading]],
    own_noun: Reading,
    compounds: Collection[str],
    hanja: dict[str, str],
) -> tuple[WordModel, dict[str, int]]:
    """A model whose weights are all 0, and the first entry of each spelling, which is its noun if any."""
    tags, states, shapes = _Numbers[str](), _Numbers[str](), _Numbers[Hashable]()
    spellings, symbols = _Numbers[str]({"": 0}), _Numbers[str]({"": 0, END: 1})

    def row(reading: Reading, rank: int = 0, is_last: bool = True) -> list[int]:
        columns = {
            Entry.KIND: reading.kind,
            Entry.TAG: tags[reading.tag],
            Entry.STATE: states[reading.state],
            Entry.SHAPE: shapes[reading.shape],
            Entry.FOLLOWERS: _followers(reading),
            Entry.RANK: rank,
            Entry.TRAITS: reading.traits | Trait.LAST * is_last,
            Entry.CUTS: reading.cuts,
            Entry.TERM: spellings[reading.term],
            Entry.OTHERS: spellings["".join(other + " " for other in reading.others)],
            Entry.SYMBOL: symbols[reading.symbol],
            Entry.CLOSER: symbols[reading.closer],
        }
        return list(map(int, columns.values()))

    rows = [row(_FIXED[entry]) for entry in Fixed]
    shared: dict[tuple[Reading, ...], int] = {}  # most rare nouns are alike in all but their spelling
    firsts: dict[str, int] = {}
    for spelling, each in readings.items():
        own = tuple(each)
        if own not in shared:
            shared[own] = len(rows)
            rows += (row(reading, rank, rank + 1 == len(own)) for rank, reading in enumerate(own))
        firsts[spelling] = shared[own]
    own_row = row(own_noun)
    slots = build_trie(firsts.items())
    model = WordModel(
        slots=slots,
        entries=np.array(rows, np.uint16),
        weights=np.zeros(
            weights_before_the_hashed(len(tags), len(states), len(shapes)) + HASHED_WEIGHTS, np.int8
        ),
        letters=np.frombuffer("".join(spellings).encode("utf-16-le"), "<u2"),
        spellings=np.array(list(accumulate(map(len, spellings), initial=0)), np.int32),
        compounds=build_filter(compounds),
        main_slots=len(slots),
        tags=len(tags),
        states=len(states),
        shapes=len(shapes),
        beam=0,
        margin=0,
        own_noun=own_row,
        symbols=list(symbols),
        hanja=hanja,
    )
    return model, firsts
