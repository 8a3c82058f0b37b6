"""Reads what is not Hangul: numbers, words in other scripts, Hanja and signs. No model is needed for it."""

from __future__ import annotations

from typing import Any

import cython

from analyzer_service.analysis.words import layout
from analyzer_service.analysis.words.layout import Cell, Code, Fixed, Wanted

LONGEST_NUMBER = 36
LONGEST_HYPHENATED_PREFIX = 2

_SIGNS = cython.declare(
    dict,
    {
        ord(sign): int(entry)
        for signs, entry in (
            (".!。", Fixed.STOP),
            ("?", Fixed.QUESTION),
            (",", Fixed.COMMA),
            ("·", Fixed.MIDDLE_DOT),
            ("/", Fixed.SLASH),
            ("-", Fixed.HYPHEN),
            ("_", Fixed.UNDERSCORE),
            ("([{<‘“「『《〈【", Fixed.OPENING),
            (")]}>’”」』》〉】'\"%", Fixed.CLOSING),
        )
        for sign in signs
    },
)
_OTHER_SIGN = int(Fixed.SIGN)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_hanja(code: cython.int) -> cython.bint:
    return 0x3400 <= code <= 0x9FFF or 0x20000 <= code <= 0x3FFFF


@cython.cfunc
def _is_letter(code: cython.int) -> cython.bint:
    if code < 128:
        return 97 <= code <= 122
    if 0xAC00 <= code <= 0xD7A3 or _is_hanja(code):
        return False
    # Accents, and the vowel signs of Indic and South-East Asian scripts, are no letters to Python.
    return 0x300 <= code <= 0x36F or 0x900 <= code <= 0xEFF or chr(code).isalnum()


@cython.final
@cython.cclass
class Scanner:
    _cells: cython.int[:, ::1]
    _size: cython.int
    _read_hanja: Any

    def __init__(self, read_hanja: Any) -> None:
        self._read_hanja = read_hanja

    def scan(self, cells: Any, size: cython.int) -> bool:
        """Fills in codes and pieces, and puts its sound in the place of Hanja. True if there was any."""
        self._cells, self._size = cells, size
        start: cython.int = 0
        hanja_end: cython.int = 0
        character: cython.int
        sign: cython.int
        while start < size:
            if start >= hanja_end and _is_hanja(self._at(start)):
                hanja_end = self._sound_hanja(start)
            character = self._at(start)
            if 0xAC00 <= character <= 0xD7A3:
                self._cells[start, Cell.CODE] = character - 0xAC00
                start += 1
            elif character == 32:
                self._cells[start, Cell.CODE] = Code.SPACE
                start += 1
            elif character == 10:  # a line may be a title or an item, so it is read as a text of its own
                start = self._mark(start, start + 1, Code.EDGE, Fixed.EDGE)
            elif 48 <= character <= 57:
                start = self._mark(start, self._number_end(start), Code.DIGIT, Fixed.DIGITS)
            elif _is_hanja(character):
                start = self._mark(start, start + 1, Code.LETTER, Fixed.LETTERS)
            elif _is_letter(character):
                start = self._mark(start, self._word_end(start), Code.LETTER, Fixed.LETTERS)
            else:
                sign = _SIGNS.get(character, _OTHER_SIGN)
                start = self._mark(start, start + 1, Code.SIGN + sign, sign)
        return hanja_end > 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _at(self, place: cython.int) -> cython.int:
        return self._cells[place, Cell.CHARACTER] if 0 <= place < self._size else 32

    @cython.cfunc
    @cython.exceptval(check=False)
    def _mark(self, start: cython.int, end: cython.int, code: cython.int, entry: cython.int) -> cython.int:
        place: cython.int
        for place in range(start, end):
            self._cells[place, Cell.CODE] = code
        self._cells[start, Cell.PIECE] = entry
        self._cells[start, Cell.PIECE_END] = end
        return end

    @cython.cfunc
    def _sound_hanja(self, start: cython.int) -> cython.int:
        end: cython.int = start
        hanja: str = ""
        while end - start < layout.LONGEST_TERM and _is_hanja(self._at(end)):
            hanja += chr(self._at(end))
            end += 1
        sound: str = self._read_hanja(hanja, 48 <= self._at(start - 1) <= 57)
        place: cython.int
        for place in range(start, end):
            self._cells[place, Cell.CHARACTER] = ord(sound[place - start])
            self._cells[place, Cell.WANTED] = Wanted.NOMINAL
        return end

    @cython.cfunc
    @cython.exceptval(check=False)
    def _digits_end(self, start: cython.int) -> cython.int:
        end: cython.int = start
        while end - start < LONGEST_NUMBER and 48 <= self._at(end) <= 57:
            end += 1
        return end

    @cython.cfunc
    def _number_end(self, start: cython.int) -> cython.int:
        """1,200 and 2.5 are one number. 2024.5, 2024.5.3 and 1.2.3 are dates and versions, so several."""
        end: cython.int = self._digits_end(start)
        digits: cython.int = end - start
        while digits <= 3 and end - start < LONGEST_NUMBER and self._at(end) == ord(","):
            if self._digits_end(end + 1) != end + 4:
                break
            end += 4
        if self._at(end) != ord(".") or self._is_dot_between_digits(start - 1):
            return end
        fraction_end: cython.int = self._digits_end(end + 1)
        century: cython.int = 10 * self._at(start) + self._at(start + 1) - 11 * 48
        is_month: cython.bint = digits == 4 and 19 <= century <= 20 and fraction_end - end <= 3
        if fraction_end == end + 1 or is_month or self._is_dot_between_digits(fraction_end):
            return end
        return fraction_end

    @cython.cfunc
    def _is_dot_between_digits(self, place: cython.int) -> cython.bint:
        return (
            self._at(place) == ord(".")
            and 48 <= self._at(place - 1) <= 57
            and 48 <= self._at(place + 1) <= 57
        )

    @cython.cfunc
    def _letters_end(self, start: cython.int) -> cython.int:
        end: cython.int = start
        while end - start < layout.LONGEST_TERM and _is_letter(self._at(end)):
            end += 1
        return end

    @cython.cfunc
    def _word_end(self, start: cython.int) -> cython.int:
        """C++ and C# are one word. So are Wi-Fi and e-mail, whose short half is no word of its own."""
        end: cython.int = self._letters_end(start)
        after: cython.int = self._at(end)
        if end == start + 1 and self._at(start) < 128:
            signs_end: cython.int = end + 1 if after == ord("#") else end
            if after == ord("+") and self._at(end + 1) == after:
                signs_end = end + 2
            following: cython.int = self._at(signs_end)
            if signs_end > end and not (
                97 <= following <= 122 or following == ord("+") or following == ord("#")
            ):
                return signs_end
        if after == ord("-") and end - start <= LONGEST_HYPHENATED_PREFIX and self._at(start - 1) != after:
            second_end: cython.int = self._letters_end(end + 1)
            if (
                second_end > end + 2
                and second_end - start <= layout.LONGEST_TERM
                and self._at(second_end) != after
            ):
                return second_end
        return end
