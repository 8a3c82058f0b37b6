"""A morpheme with everything that the streams need worked out once, so that it can be cached."""

from functools import lru_cache
from operator import add
from sys import intern
from typing import Final

from analyzer_service.compounds.symbols import NEGATIVE_WORDS, NOUN, lexicalised

# Three of these joined are still far below Lucene's limit for a term.
LONGEST_TERM = 80

# How a noun run goes on, as bits: to any noun (정보의 검색), or to one before 하다 (정보를 검색하는).
TO_NOUN, TO_VERBAL_NOUN = 1, 2

# A plain tuple unpacks faster than a named one, and the garbage collector stops visiting it.
Morpheme = tuple[int, str, str, bool, tuple[str, ...], int]
WIDTH: Final = 0  # a word's morphemes cover it exactly: each starts this many characters after the last
SYMBOL: Final = 1  # what rules see
TERM: Final = 2  # the component, if it gives one
MEMBER: Final = 3  # whether a compound can take it in
BIGRAMS: Final = 4  # its own, if it is more than one bigram long
LINK: Final = 5  # for a noun, the ways a run may reach it; for a particle, the way the run goes on

Morphemes = tuple[Morpheme, ...]

_LINKS = {"JKG": TO_NOUN, "JKS": TO_VERBAL_NOUN, "JKO": TO_VERBAL_NOUN}


def is_hangul(character: str) -> bool:
    return "가" <= character <= "힣"


def noun(term: str, tag: str = NOUN, width: int = 0) -> Morpheme:
    size = len(term)
    symbol = lexicalised(tag, term) if term in NEGATIVE_WORDS and size > 1 else tag
    if term < "\u3040":  # pairs of Latin letters or digits mean nothing, so such a word is its own bigram
        return width or size, symbol, term, True, (), 0
    bigrams = tuple(map(intern, map(add, term, term[1:]))) if size > 2 else ()  # cached nouns share most
    return width or size, symbol, term, True, bigrams, TO_NOUN


def verbal(morpheme: Morpheme) -> Morpheme:
    """The noun as it is before 하다."""
    width, symbol, term, member, bigrams, link = morpheme
    return (width, symbol, term, member, bigrams, TO_NOUN | TO_VERBAL_NOUN) if link and member else morpheme


def with_term(morpheme: Morpheme, term: str) -> Morpheme:
    width, symbol, _, member, bigrams, link = morpheme
    return width, symbol, term, member, bigrams, link


def mark(symbol: str) -> Morpheme:
    return 1, symbol, "", False, (), 0


@lru_cache(maxsize=50_000)
def function_word(tag: str, word: str, width: int, term: str = "") -> Morpheme:
    return width, lexicalised(tag, word), term, False, (), _LINKS.get(tag, 0)
