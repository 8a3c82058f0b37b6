"""Brings text to one form (NFKC, lower case, plain spaces) and remembers the way back."""

from __future__ import annotations

import unicodedata

import cython
import numpy as np

from analyzer_service.analysis.buffers import grown, table
from analyzer_service.analysis.words.layout import Cell
from analyzer_service.memo import Memo

MOST_MARKS = 8

_REPLACEMENTS = (
    dict.fromkeys("ㆍ\u119e・･∙•‧․", "·")  # NFKC would make ㆍ a vowel
    | dict.fromkeys("\r\v\f\x85\u2028\u2029", "\n")
    | dict.fromkeys("™℠\u3164\uffa0", " ")
    | dict.fromkeys("\u2010\u2011", "-")
    | dict.fromkeys(map(chr, range(0xFE00, 0xFE10)), "")  # variation selectors
)


def _normal_form(cluster: str) -> str:
    first: str = cluster[0]
    if first in _REPLACEMENTS:
        return _REPLACEMENTS[first]
    category = unicodedata.category(first)
    if category == "Cf":
        return ""
    if category in ("Cc", "Cs", "Zs"):
        return " "
    if "ㄱ" <= first <= "ㅣ":
        return first
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", cluster).casefold()).lower()
    if unicodedata.decomposition(first).startswith(("<circle>", "<fraction>")):
        return f"({folded})"  # or ①2020 would be one number
    return folded


_NORMAL_FORMS = Memo(_normal_form, capacity=20_000)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_mark(code: cython.int) -> cython.bint:
    return code >= 0x300 and (
        code <= 0x36F
        or 0x1160 <= code <= 0x11FF
        or 0xD7B0 <= code <= 0xD7FF
        or code in (0x3099, 0x309A, 0xFF9E, 0xFF9F)
    )


@cython.final
@cython.cclass
class Normaliser:
    """Character i of `cells` came from `origins[i, 0]:origins[i, 1]` of the text."""

    cells = cython.declare(object, visibility="readonly")
    origins = cython.declare(object, visibility="readonly")
    size = cython.declare(cython.int, visibility="readonly")
    _cells: cython.int[:, ::1]
    _origins: cython.int[:, ::1]

    def __init__(self) -> None:
        self._cells = self.cells = table(256, len(Cell))
        self._origins = self.origins = table(256, 2)
        self.size = 0

    def read(self, text: str) -> None:
        length: cython.int = len(text)
        start: cython.int = 0
        end: cython.int
        code: cython.int
        form: str
        self.size = 0
        self._reserve(length)
        while start < length:
            code = ord(text[start])
            end = start + 1
            while end < length and end - start <= MOST_MARKS and code != 10 and _is_mark(ord(text[end])):
                end += 1
            is_plain: cython.bint = 0xAC00 <= code <= 0xD7A3 or 32 <= code < 127 or 0x4E00 <= code <= 0x9FFF
            if end == start + 1 and (is_plain or code == 10):
                self._add(code + 32 if 65 <= code <= 90 else code, start, end)
            else:
                form = _NORMAL_FORMS[text[start:end]]
                self._reserve(self.size + len(form) + length - end)
                for character in form:
                    self._add(ord(character), start, end)
            start = end

    def text(self) -> str:
        return str(np.asarray(self.cells)[: self.size, Cell.CHARACTER].astype("<u4").tobytes(), "utf-32-le")

    @cython.cfunc
    def _reserve(self, size: cython.int) -> cython.void:
        if size > self._cells.shape[0]:
            self._cells = self.cells = grown(self.cells, size)
            self._origins = self.origins = grown(self.origins, size)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _add(self, code: cython.int, start: cython.int, end: cython.int) -> cython.void:
        self._cells[self.size, Cell.CHARACTER] = code
        self._cells[self.size, Cell.WANTED] = 0
        self._origins[self.size, 0] = start
        self._origins[self.size, 1] = end
        self.size += 1


def normalise(text: str) -> str:
    normaliser = Normaliser()
    normaliser.read(text)
    return normaliser.text()
