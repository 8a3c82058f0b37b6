"""Objects from JSON Lines or from a JSON array, one at a time however large the file is."""

import json
import re
from collections.abc import Iterator
from typing import Any

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import MAX_RECORD_CHARACTERS, Source, nfc, source_name
from analyzer_service.inputs.rows import (
    CODE_FENCE,
    MAX_TITLE_LINES,
    ColumnNames,
    ErrorHandler,
    Row,
    excerpt,
    stop,
    warn_of_title,
)

JSON_START = re.compile(r"\{|\[\s*(\{|\]|$)")

_RECORD_START = re.compile(r"[^\s,\ufeff]")
# An error this close to the end of the buffer may only be a token that the next block completes.
_LONGEST_TOKEN = 16
# pandas writes NaN for an empty cell.
_DECODER = json.JSONDecoder(parse_constant=lambda _: None)


class _BrokenRecord(InputError):
    """A record that does not parse, in a file that can still be read."""


class _Scanner:
    def __init__(self, blocks: Iterator[str], path: Source) -> None:
        self._blocks, self._path = blocks, source_name(path)
        self._text, self._at = "", 0
        self.line = 1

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


def json_rows(
    blocks: Iterator[str], path: Source, names: ColumnNames, on_error: ErrorHandler = stop
) -> Iterator[Row]:
    for line, value in _values(_Scanner(blocks, path), path, on_error):
        for record in _unwrap(value, names):
            try:
                row = _row(line, record, names)
            except InputError as error:
                on_error(InputError(error.cause, source_name(path), line))
            else:
                yield row


def _values(scanner: _Scanner, path: Source, on_error: ErrorHandler) -> Iterator[tuple[int, Any]]:
    _skip_title(scanner, path)
    in_array = False
    while character := scanner.next_character():
        if character == ("]" if in_array else "[") and (
            in_array or JSON_START.match(scanner.start_of_line())
        ):
            in_array = not in_array
            scanner.skip(1)
            continue
        line, start = scanner.line, scanner.start_of_line()
        if start.rstrip() == CODE_FENCE:
            scanner.skip_line()
            continue
        try:
            value = scanner.value()
        except _BrokenRecord as error:
            if in_array or start.strip() == "{":  # only JSON Lines has a sure place to go on from
                raise
            on_error(error)
            scanner.skip_line()
        else:
            yield line, value
    if in_array:
        raise scanner.error("the JSON array is not closed: the file may be cut short")


def _skip_title(scanner: _Scanner, path: Source) -> None:
    for _ in range(MAX_TITLE_LINES):
        if not scanner.next_character():
            return
        start = scanner.start_of_line()
        if JSON_START.match(start) or any(mark in start for mark in '{}"'):
            return
        warn_of_title(path, scanner.line, start)
        scanner.skip_line()


def _unwrap(value: Any, names: ColumnNames) -> list[Any]:
    """The records of `{"documents": [...]}`, or else the value itself."""
    if isinstance(value, dict) and names.missing(names.find(value)):
        lists = [each for each in value.values() if isinstance(each, list) and each]
        if len(lists) == 1 and isinstance(lists[0][0], dict) and not names.missing(names.find(lists[0][0])):
            return lists[0]
    return [value]


def _row(line: int, record: Any, names: ColumnNames) -> Row:
    if not isinstance(record, dict):
        raise InputError(f"expected a JSON object, found {excerpt(json.dumps(record, ensure_ascii=False))}")
    if isinstance(record.get("_source"), dict) and "_id" in record:  # a hit exported from an engine
        record = {**record["_source"], "_id": record["_id"]}
    try:
        extra: dict[str, Any] = _normalized(record)
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    found = names.find(extra)
    if missing := names.missing(found):
        raise InputError(
            f"the record has no {' or '.join(missing)}; its fields are {excerpt(', '.join(extra))}"
        )
    return Row(line, {column: _as_text(name, extra.pop(name)) for column, name in found.items()}, extra)


def _normalized(value: Any) -> Any:
    """NFC comes after parsing because JSON may spell its letters as escapes."""
    if isinstance(value, str):
        return nfc(value)
    if isinstance(value, list):
        return [_normalized(each) for each in value]
    if isinstance(value, dict):
        return {nfc(name): _normalized(each) for name, each in value.items()}
    return value


def _as_text(name: str, value: Any) -> str:
    if isinstance(value, list) and all(isinstance(each, str) for each in value):
        value = "\n".join(value)
    if isinstance(value, list | dict | bool):
        raise InputError(f"the field {excerpt(name)} must be text or a number")
    if isinstance(value, float) and value.is_integer():  # pandas turns a column of ids into floats
        value = int(value)
    return "" if value is None else str(value).strip()
