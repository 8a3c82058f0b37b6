"""TREC's `<DOC>` files. They are SGML with bare ampersands and open tags, which no XML parser reads."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import Source, nfc, source_name
from analyzer_service.inputs.formats.markup import TAG, elements, without_tags, without_unseen
from analyzer_service.inputs.formats.record import Entry, Record

_PARTS = {
    "docno": "id",
    "docid": "docid",
    "dochdr": "dochdr",
    **dict.fromkeys(("title", "headline", "hl", "ti", "ttl"), "title"),
    **dict.fromkeys(("text", "lp", "leadpara", "abstract", "summary"), "text"),
}
_ATTRIBUTE = re.compile(r'\s(id|title)="([^"]*)"', re.IGNORECASE)


def trec_entries(blocks: Iterator[str], path: Source) -> Iterator[Entry]:
    for each in elements(blocks, path, "doc"):
        yield each if isinstance(each, InputError) else Record(source_name(path), each[0], _fields(each[1]))


def _fields(markup: str) -> dict[str, str]:
    opening, _, markup = markup.partition(">")
    markup = without_unseen(markup)
    parts: dict[str, list[str]] = defaultdict(list)
    inside, start = "", 0
    for tag in TAG.finditer(markup):
        name = tag[2].lower()
        if (name == inside and tag[1]) or (not inside and not tag[1] and name in _PARTS):
            parts[_PARTS.get(inside, "rest")].append(markup[start : tag.start()])
            inside, start = "" if inside else name, tag.end()
    parts[_PARTS.get(inside, "rest")].append(markup[start:])
    found = {part: without_tags("\n".join(pieces)) for part, pieces in parts.items()}
    fields = {name.lower(): nfc(html.unescape(value)) for name, value in _ATTRIBUTE.findall(opening)}
    if name := found.get("id") or found.get("docid"):
        fields["id"] = name
    if "title" in found:
        fields["title"] = found["title"]
    # Web collections have no <TEXT>: the page follows the header.
    return fields | {"text": found.get("text", found.get("rest", ""))}
