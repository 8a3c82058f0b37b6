"""Nori, mecab-ko and Kiwi as compound splitters and as spacers."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

from kiwipiepy import Kiwi

from analyzer_service.segmentation.gaps import cut_at, open_gaps
from analyzer_service.segmentation.mecab import new_tagger
from benchmarks import nori

Morphemes = Iterable[tuple[int, str]]  # where each starts, and its tag

_BOUND = ("J", "E", "XS", "VCP")
_CONTENT = ("NN", "NR", "SL", "SH", "SN", "XR", "VV", "VA")

_kiwi = cache(Kiwi)
_mecab = new_tagger(r"%m\t%f[0]\t%f[7]\n")


def _word_starts(morphemes: Morphemes) -> set[int]:
    """Affixes, particles and endings go back on their word, as in the dictionary's standard."""
    starts, after_prefix = set(), False
    for start, tag in morphemes:
        if start and not after_prefix and not tag.startswith(_BOUND):
            starts.add(start)
        after_prefix = tag == "XPN"
    return starts


def _parts(noun: str, morphemes: Morphemes) -> list[str]:
    return cut_at(noun, sorted(_word_starts(morphemes)))


def _spaced(line: str, morphemes: Morphemes) -> str:
    """Neither tagger has a spacer, so this puts a space before each free morpheme, but not at a bracket."""
    starts = _word_starts((start, tag) for start, tag in morphemes if line[start].isalnum())
    gaps = [gap for gap in open_gaps(line) if gap in starts and line[gap - 1] not in "([“‘·"]
    return " ".join(cut_at(line, gaps))


def _mecab_rows(text: str) -> list[list[str]]:
    return [line.split("\t") for line in _mecab.parse(text).splitlines()]


def _mecab_morphemes(text: str) -> Morphemes:
    end = 0
    for surface, tag, _ in _mecab_rows(text):
        start = text.index(surface, end)
        end = start + len(surface)
        yield start, tag


def _nori_morphemes(texts: Sequence[str]) -> list[Morphemes]:
    return [[(token.start, token.tag) for token in tokens] for tokens in nori.tokens(texts, "none")]


def nori_parts(nouns: Sequence[str]) -> list[list[str]]:
    return list(map(_parts, nouns, _nori_morphemes(nouns)))


def nori_spaced(lines: Sequence[str]) -> list[str]:
    return list(map(_spaced, lines, _nori_morphemes(lines)))


def mecab_parts(noun: str) -> list[str]:
    return _parts(noun, _mecab_morphemes(noun))


def mecab_spaced(line: str) -> str:
    return _spaced(line, _mecab_morphemes(line))


def mecab_terms(text: str) -> list[str]:
    """Content morphemes, with the dictionary's compounds taken apart."""
    terms = []
    for surface, tag, inner in _mecab_rows(text):
        pieces = re.findall("([^+/]+)/([A-Z]+)/", inner) or [(surface, tag)]
        terms += [form for form, kind in pieces if kind.startswith(_CONTENT)]
    return terms


def kiwi_parts(noun: str) -> list[str]:
    return _parts(noun, ((token.start, token.tag) for token in _kiwi().tokenize(noun) if token.len))


def kiwi_spaced(line: str) -> str:
    return str(_kiwi().space(line))


def kiwi_terms(text: str) -> list[str]:
    return [token.form for token in _kiwi().tokenize(text) if token.tag.startswith(_CONTENT)]
