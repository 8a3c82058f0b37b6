"""Queries from TREC topics, or from a table or JSON."""

import html
import re
from collections.abc import Iterator

from analyzer_service.errors import InputError, LimitError
from analyzer_service.evaluation.trec import trec_id
from analyzer_service.inputs.decoding import Source, nfc, source_name, split_lines
from analyzer_service.inputs.formats.markup import escape_character_data
from analyzer_service.inputs.records import read_records
from analyzer_service.inputs.rows import ColumnNames, Row, excerpt
from analyzer_service.inputs.tables import table_rows
from analyzer_service.limits import MAX_QUERY_CHARACTERS

_COLUMNS = ColumnNames(
    {
        "id": ("query-id", "qid", "topic-id", "topic", "num", "number", "번호"),
        "text": ("query", "question", "title", "질의", "질문", "검색어"),
    }
)
# The tags that stand for each field in TREC's SGML, its later XML and NTCIR's topics.
TOPIC_FIELDS = {"title": ("title", "query"), "desc": ("desc", "description"), "narr": ("narr", "narrative")}

_TAGGED_FILE = re.compile(r"^[ \t]*<(?:\?xml|top(?:ics?)?)\b", re.IGNORECASE | re.MULTILINE)
_TOPIC = re.compile(r"<top(?:ic)?(\s[^<>]*)?>", re.IGNORECASE)
_FIELD = re.compile(r"<(\w+)(?:\s[^<>]*)?>((?:[^<]|<(?![/A-Za-z]))*+)")
_NUMBER_ATTRIBUTE = re.compile(r"""\b(?:number|num|id)\s*=\s*["']?([^"'\s]+)""", re.IGNORECASE)
_LABEL = re.compile(r"^\s*(?:Number|Topic|Title|Description|Narrative)\s*:", re.IGNORECASE)


def read_topics(path: Source, field: str = "title") -> dict[str, str]:
    """Query texts by id. `field` picks the part of a TREC topic."""
    if field not in TOPIC_FIELDS:
        raise InputError(f"a topic has no field {excerpt(field)}; choose one of {', '.join(TOPIC_FIELDS)}")
    name = source_name(path)
    topics: dict[str, str] = {}
    lines: dict[str, int] = {}
    for line, values, _ in _entries(path, field):
        topic, text = trec_id(values["id"]), values["text"]
        if not topic:
            raise InputError("the query has no id", name, line)
        if topic in topics:
            raise InputError(
                f"the id {excerpt(topic)} is repeated; it was first used on line {lines[topic]}", name, line
            )
        if len(text) > MAX_QUERY_CHARACTERS:
            raise LimitError(
                f"the query has {len(text):,} characters; the limit is {MAX_QUERY_CHARACTERS:,}", name, line
            )
        topics[topic], lines[topic] = text, line
    if not topics:
        raise InputError("there are no queries in it", name)
    return topics


def _entries(path: Source, field: str) -> Iterator[Row]:
    def read_text(start: str, blocks: Iterator[str]) -> Iterator[Row]:
        if _TAGGED_FILE.search(start):
            return _tagged_topics(nfc("".join(blocks)), path, field)
        return table_rows(split_lines(blocks, path), path, _COLUMNS)

    return read_records(path, _COLUMNS, read_text)


def _tagged_topics(text: str, path: Source, field: str) -> Iterator[Row]:
    """Classic topics do not close their fields' tags, so no XML parser reads them."""
    before, *parts = _TOPIC.split(escape_character_data(text))
    line = 1 + before.count("\n")
    for attributes, body in zip((each or "" for each in parts[::2]), parts[1::2], strict=True):
        fields = {tag.lower(): _plain(content) for tag, content in _FIELD.findall(body)}
        number = _NUMBER_ATTRIBUTE.search(attributes)
        query = next((fields[tag] for tag in TOPIC_FIELDS[field] if tag in fields), None)
        if query is None:
            raise InputError(f"the topic has no <{field}>", source_name(path), line)
        yield Row(line, {"id": number[1] if number else fields.get("num", ""), "text": query}, {})
        line += attributes.count("\n") + body.count("\n")


def _plain(content: str) -> str:
    return " ".join(nfc(html.unescape(_LABEL.sub("", content))).split())
