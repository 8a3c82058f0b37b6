"""A morpheme with everything that the streams need worked out once, so that it can be cached."""

import sys
from operator import add
from typing import NamedTuple

from analyzer_service.compounds.symbols import NEGATIVE_WORDS, NOUN, lexicalised

# Three of these joined are still far below Lucene's limit for a term.
LONGEST_TERM = 80


class Morpheme(NamedTuple):
    """The morphemes of a word cover it exactly: each starts `width` characters after the last."""

    width: int
    symbol: str  # what rules see; empty for a gap that they do not see
    term: str = ""  # the component, if it gives one
    member: bool = False  # whether a compound can take it in
    bigrams: tuple[str, ...] = ()


Morphemes = tuple[Morpheme, ...]


def is_hangul(character: str) -> bool:
    return "가" <= character <= "힣"


def noun(term: str, tag: str = NOUN, width: int | None = None) -> Morpheme:
    symbol = lexicalised(tag, term) if term in NEGATIVE_WORDS and len(term) > 1 else tag
    bigrams = tuple(map(add, term, term[1:])) if len(term) > 2 and term[0] >= "\u3040" else (term,)
    return Morpheme(width or len(term), symbol, term, True, bigrams)


def function_word(tag: str, word: str, width: int, term: str = "") -> Morpheme:
    return Morpheme(width, sys.intern(lexicalised(tag, word)), term)
