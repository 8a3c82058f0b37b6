"""Brings text to one form (NFKC, lower case, plain spaces) and remembers the way back."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from analyzer_service.memo import Memo

_MARKS = "\u0300-\u036f\u1160-\u11ff\ud7b0-\ud7ff\u3099\u309a\uff9e\uff9f"
# Characters that are their own normal form, but for case.
_PLAIN = "\n -~가-힣\u4e00-\u9fff·‘’“”「」『』《》〈〉"
_UNUSUAL = re.compile(f"[^{_PLAIN}][{_MARKS}]{{0,8}}")
_MARK = re.compile(f"[{_MARKS}]")

_REPLACEMENTS = (
    dict.fromkeys("ㆍ\u119e・･∙•‧․", "·")  # NFKC would make ㆍ a vowel
    | dict.fromkeys("\r\v\f\x85\u2028\u2029", "\n")
    | dict.fromkeys("™℠\u3164\uffa0", " ")
    | dict.fromkeys(map(chr, range(0xFE00, 0xFE10)), "")  # variation selectors
)


class Normalised(NamedTuple):
    """Character i of `text` came from `starts[i]:ends[i]` of the original; None where nothing moved."""

    text: str
    starts: list[int] | None = None
    ends: list[int] | None = None

    def in_original(self, starts: list[int], ends: list[int]) -> tuple[list[int], list[int]]:
        if not self.starts or not self.ends:
            return starts, ends
        return [self.starts[start] for start in starts], [self.ends[end - 1] for end in ends]

    def without(self, positions: Iterable[int]) -> "Normalised":
        dropped = set(positions)
        if not dropped:
            return self
        kept = [position for position in range(len(self.text)) if position not in dropped]
        starts, ends = self.starts or range(len(self.text)), self.ends or range(1, len(self.text) + 1)
        return Normalised(
            "".join(self.text[i] for i in kept), [starts[i] for i in kept], [ends[i] for i in kept]
        )


def _normal_form(cluster: str) -> str:
    first = cluster[0]
    if first in _REPLACEMENTS:
        return _REPLACEMENTS[first]
    category = unicodedata.category(first)
    if category == "Cf":
        return ""
    if category in ("Cc", "Cs", "Zs"):
        return " "
    if "ㄱ" <= first <= "ㅣ":
        return first
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", cluster).casefold())
    if unicodedata.decomposition(first).startswith(("<circle>", "<fraction>")):
        return f"({folded})"  # or ①2020 would be one number
    return folded


_NORMAL_FORMS = Memo(_normal_form, capacity=20_000)


def normalise(text: str) -> Normalised:
    pieces: list[str] = []
    resized: list[tuple[int, int, int]] = []
    done = 0
    for match in _UNUSUAL.finditer(text):
        start, end = match.span()
        if start > done and _MARK.match(text, start):
            start -= 1  # the mark belongs to the plain letter before it
        form = _NORMAL_FORMS[text[start:end]]
        pieces += (text[done:start], form)
        if len(form) != 1 or end - start != 1:
            resized.append((start, end, len(form)))
        done = end
    normal = ("".join(pieces) + text[done:]).lower()
    return Normalised(normal, *_origins(resized, len(text))) if resized else Normalised(normal)


def _origins(resized: list[tuple[int, int, int]], length: int) -> tuple[list[int], list[int]]:
    starts: list[int] = []
    ends: list[int] = []
    done = 0
    for start, end, size in [*resized, (length, length, 0)]:
        starts += [*range(done, start), *[start] * size]
        ends += [*range(done + 1, start + 1), *[end] * size]
        done = end
    return starts, ends
