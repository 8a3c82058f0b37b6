"""Abstracts as PubMed and PubTator save them in plain text, and what BioC's XML and JSON share."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import Source, source_name, split_lines
from analyzer_service.inputs.formats.record import Entry, Record
from analyzer_service.inputs.rows import CODE_FENCE, excerpt
from analyzer_service.limits import MAX_TEXT_CHARACTERS

MEDLINE_START = r"PMID- *\d"
PUBTATOR_START = r"[^\s|]+\|t\|[^\n]*\n\s*[^\s|]+(?:\|a\||\|t\||\t)|\d+\|t\|[^\n]*\s*\Z"

_MEDLINE_TAG = re.compile(r"([A-Z][A-Z0-9\s]{3})[-–](.*)")
_MEDLINE_FIELDS = {"TI": "title", "BTI": "book", "AB": "text"}
_PUBTATOR_LINE = re.compile(r"([^\s|]+)\|(\w+)\|(.*)", re.DOTALL)
# A reference's title is no statement of this article.
_BIOC_SKIPPED = {"ref"}


class _Abstract:
    """A record whose fields come line by line."""

    def __init__(self, name: str, path: Source, line: int) -> None:
        self.name, self._place, self._line = name, source_name(path), line
        self._parts: dict[str, list[str]] = {}
        self._size = 0

    def add(self, field: str, text: str) -> None:
        self._size += len(text) + 1
        if self._size <= MAX_TEXT_CHARACTERS:
            self._parts.setdefault(field, []).append(text.strip())

    def entry(self, separator: str) -> Entry:
        if self._size > MAX_TEXT_CHARACTERS:
            cause = f"the abstract is longer than the limit of {MAX_TEXT_CHARACTERS:,} characters"
            return LimitError(cause, self._place, self._line)
        title, book, text = (separator.join(self._parts.get(each, ())) for each in ("title", "book", "text"))
        return Record(self._place, self._line, {"id": self.name, "title": title or book, "text": text})


def medline_entries(blocks: Iterator[str], path: Source) -> Iterator[Entry]:
    """PubMed's own format, or nbib: a tag of four characters, and indented lines that continue it."""
    abstract, field = None, None
    for number, line in split_lines(blocks, path):
        if tagged := _MEDLINE_TAG.match(line):
            tag, line = tagged[1].strip(), tagged[2]
            field = _MEDLINE_FIELDS.get(tag)
            if tag == "PMID":
                if abstract:
                    yield abstract.entry(" ")
                abstract = _Abstract(line.strip(), path, number)
        if abstract and field and line.strip() not in ("", CODE_FENCE):
            abstract.add(field, line)
    if abstract:
        yield abstract.entry(" ")


def pubtator_entries(blocks: Iterator[str], path: Source) -> Iterator[Entry]:
    """`id|t|title` and `id|a|abstract`. The annotations below them, which have tabs, are passed over."""
    abstract = None
    for number, line in split_lines(blocks, path):
        if passage := _PUBTATOR_LINE.match(line.lstrip()):
            name, kind, text = passage.groups()
            if not abstract or kind == "t" or name != abstract.name:
                if abstract:
                    yield abstract.entry("\n")
                abstract = _Abstract(name, path, number)
            abstract.add("title" if kind == "t" else "text", text)
        elif abstract and "\t" not in line and line.strip() not in ("", CODE_FENCE):
            cause = f"expected a passage or an annotation of PubTator, found {excerpt(line)}"
            yield InputError(cause, source_name(path), number)
    if abstract:
        yield abstract.entry("\n")


def bioc_fields(name: Any, passages: Iterable[tuple[str, str]]) -> dict[str, Any]:
    """From a document's id and each passage's type and text."""
    kept = [(kind.lower(), text) for kind, text in passages if text and kind.lower() not in _BIOC_SKIPPED]
    title = kept.pop(0)[1] if kept and kept[0][0] in ("title", "front") else ""
    return {"id": name, "title": title, "text": "\n".join(text for _, text in kept)}
