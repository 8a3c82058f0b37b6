"""Values from JSON Lines or from a JSON array, one at a time however large the file is."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import MAX_RECORD_CHARACTERS, Source, source_name
from analyzer_service.inputs.lookahead import look_ahead
from analyzer_service.inputs.rows import (
    CODE_FENCE,
    MAX_TITLE_LINES,
    excerpt,
    warn_of_title,
)

JSON_START = re.compile(r"\{|\[\s*(\{|\]|$)")

_RECORD_START = re.compile(r"[^\s,\ufeff]")
# An error this close to the end of the buffer may only be a token that the next block completes.
_LONGEST_TOKEN = 16
_DEEPEST_WRAPPER = 8
# pandas writes NaN for an empty cell.
_DECODER = json.JSONDecoder(parse_constant=lambda _: None)


class _BrokenRecord(InputError):
    """A record that does not parse, in a file that can still be read."""


class _Scanner:
    def __init__(self, blocks: Iterator[str], path: Source) -> None:
        self._blocks, self._path = blocks, source_name(path)
        self._text, self._at = "", 0
        self.line, self.position = 1, 0

    def error(self, cause: str) -> InputError:
        return _BrokenRecord(cause, self._path, self.line)

    def next_character(self) -> str:
        """Moves to the next record and gives its first character, or nothing at the end."""
        while True:
            start = _RECORD_START.search(self._text, self._at)
            self.skip((start.start() if start else len(self._text)) - self._at)
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def skip(self, length: int) -> None:
        self.line += self._text.count("\n", self._at, self._at + length)
        self._at += length
        self.position += length

    def is_at_end(self) -> bool:
        """Whether nothing follows. Damage further on is an answer too, and is raised in its turn."""
        following, self._blocks = look_ahead(chain([""], self._blocks), lambda block: len(block.strip()), 1)
        return not _RECORD_START.search(self._text, self._at) and not "".join(following).strip()

    def start_of_line(self, length: int = 200) -> str:
        while (
            len(self._text) - self._at < length and "\n" not in self._text[self._at :] and self._read_more()
        ):
            pass
        return self._text[self._at : self._at + length].partition("\n")[0]

    def skip_line(self) -> None:
        while (end := self._text.find("\n", self._at)) < 0:
            self._at = len(self._text)
            if not self._read_more():
                return
        self.skip(end + 1 - self._at)

    def value(self) -> Any:
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                cut = error.msg.startswith("Unterminated") or error.pos > len(self._text) - _LONGEST_TOKEN
                if cut and self._read_more():
                    continue
                raise self._broken(error) from None
            except (RecursionError, ValueError):
                raise self.error("the JSON is nested too deeply or holds a number that is too long") from None
            self.skip(end - self._at)
            return value

    def _broken(self, error: json.JSONDecodeError) -> InputError:
        below = self._text.count("\n", self._at, error.pos)
        place = f" on line {self.line + below}" if below else ""
        near = self._text[max(self._at, error.pos - 20) : error.pos + 20]
        return self.error(f"broken JSON: {error.msg.removesuffix(' at')}{place} near {excerpt(near)}")

    def _read_more(self) -> bool:
        """Doubles what is unread, so that parsing a long record again and again stays linear."""
        unread = self._text[self._at :]
        if len(unread) > MAX_RECORD_CHARACTERS:
            cause = f"the record is longer than the limit of {MAX_RECORD_CHARACTERS:,} characters"
            raise LimitError(cause, self._path, self.line)
        blocks, size = [], 0
        for block in self._blocks:
            blocks.append(block)
            size += len(block)
            if size and size >= min(len(unread), MAX_RECORD_CHARACTERS + 1 - len(unread)):
                break
        if size:
            self._text, self._at = "".join([unread, *blocks]), 0
        return size > 0


class Value(NamedTuple):
    line: int
    value: Any
    is_whole_file: bool = False


def json_values(blocks: Iterator[str], path: Source) -> Iterator[Value | InputError]:
    scanner = _Scanner(blocks, path)
    _skip_title(scanner, path)
    is_first = True
    while scanner.next_character():
        line, start = scanner.line, scanner.start_of_line()
        if start.rstrip() == CODE_FENCE:
            scanner.skip_line()
            continue
        if start[0] == "[" and JSON_START.match(start):
            yield from _elements(scanner)
            continue
        try:
            value = scanner.value()
        except _BrokenRecord as error:
            if start.strip() == "{":  # only JSON Lines has a sure place to go on from
                raise
            yield error
            scanner.skip_line()
        except LimitError as error:
            yield from _inside(scanner, error)
        else:
            yield Value(line, value, is_first and scanner.is_at_end())
        is_first = False


def _elements(scanner: _Scanner) -> Iterator[Value]:
    scanner.skip(1)
    while (character := scanner.next_character()) != "]":
        if not character:
            raise scanner.error("the JSON array is not closed: the file may be cut short")
        yield Value(scanner.line, scanner.value())
    scanner.skip(1)


def _inside(scanner: _Scanner, too_long: LimitError, depth: int = 0) -> Iterator[Value]:
    """A value too long to be a record may still be a wrapper, whose long array is then streamed."""
    if JSON_START.match(start := scanner.start_of_line()) and start[0] == "[":
        yield from _elements(scanner)
        return
    if start[0] != "{" or depth == _DEEPEST_WRAPPER:
        raise too_long
    scanner.skip(1)
    has_records, begin = False, scanner.position
    while scanner.next_character() != "}":
        if not isinstance(scanner.value(), str) or scanner.next_character() != ":":
            raise scanner.error(f"broken JSON near {excerpt(scanner.start_of_line())}")
        scanner.skip(1)
        scanner.next_character()
        try:
            scanner.value()
        except LimitError:
            yield from _inside(scanner, too_long, depth + 1)
            has_records, begin = True, scanner.position
        if scanner.position - begin > MAX_RECORD_CHARACTERS // 100:  # more than a wrapper's own fields
            raise too_long
    if not has_records:
        raise too_long
    scanner.skip(1)


def _skip_title(scanner: _Scanner, path: Source) -> None:
    for _ in range(MAX_TITLE_LINES):
        if not scanner.next_character():
            return
        start = scanner.start_of_line()
        if JSON_START.match(start) or any(mark in start for mark in '{}"'):
            return
        warn_of_title(path, scanner.line, start)
        scanner.skip_line()
