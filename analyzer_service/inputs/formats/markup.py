"""Cutting a file of SGML or XML into its records, so that none is held longer than it is needed."""

import html
import re
from collections.abc import Iterator

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import MAX_RECORD_CHARACTERS, Source, nfc, source_name

TAG = re.compile(r"<(/?)([A-Za-z][\w.:-]*+)([^<>]*)>")

_LONGEST_TAG = 4000
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_UNSEEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1>|\Z)|<[!?][^<>]*>", re.DOTALL | re.IGNORECASE
)
_INLINE_TAGS = {"a", "b", "i", "u", "em", "strong", "span", "font", "sub", "sup"}


def elements(blocks: Iterator[str], path: Source, names: str) -> Iterator[tuple[int, str] | InputError]:
    """The line and the text of each element whose name matches `names`. What lies between them is ignored."""
    boundary = re.compile(rf"<(/?)(?:{names})(?:\s[^<>]*)?(?<!/)>", re.IGNORECASE)
    place, line = source_name(path), 1
    pieces: list[str] = []
    opened = size = 0  # the line and the length of the open element

    def unclosed() -> InputError:
        return InputError("the record is not closed: the file may be cut short", place, opened)

    for text in _with_whole_tags(blocks):
        start = counted = 0
        for tag in boundary.finditer(text):
            line += text.count("\n", counted, tag.start())
            counted = tag.start()
            if opened:
                yield (opened, "".join([*pieces, text[start : tag.end()]])) if tag[1] else unclosed()
            pieces, size, start, opened = [], 0, tag.start(), 0 if tag[1] else line
        line += text.count("\n", counted)
        if opened:
            pieces.append(text[start:])
            if (size := size + len(pieces[-1])) > MAX_RECORD_CHARACTERS:
                cause = f"the record is longer than the limit of {MAX_RECORD_CHARACTERS:,} characters"
                raise LimitError(cause, place, opened)
    if opened:
        yield unclosed()


def escape_character_data(markup: str) -> str:
    return _CDATA.sub(lambda found: html.escape(found[1]), markup)


def without_unseen(markup: str) -> str:
    """Without comments, scripts and declarations, and with no CDATA that could pass for tags."""
    return _UNSEEN.sub("", escape_character_data(markup))


def without_tags(markup: str) -> str:
    """The text as a reader would see it. A tag that is not inline ends a line, and so a compound."""
    text = TAG.sub(lambda tag: "" if tag[2].lower() in _INLINE_TAGS else "\n", without_unseen(markup))
    return "\n".join(filter(None, map(str.strip, nfc(html.unescape(text)).split("\n"))))


def _with_whole_tags(blocks: Iterator[str]) -> Iterator[str]:
    held = ""
    for block in blocks:
        text = held + block
        cut = text.rfind("<", max(len(text) - _LONGEST_TAG, 0))
        if cut < 0 or ">" in text[cut:]:
            cut = len(text)
        yield text[:cut]
        held = text[cut:]
    yield held
