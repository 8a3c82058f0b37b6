"""What the spacer knows about a gap: the characters around it, and the tagger's reading of them."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from analyzer_service.segmentation.hangul import code_points
from analyzer_service.segmentation.mecab import new_tagger
from analyzer_service.segmentation.storage import Array

TABLE_BITS = 22
MARGIN = 3  # no feature looks farther than this, so as many filler characters keep texts apart
LONGEST_TEXT = 1000  # the tagger is quadratic on some input, so longer texts come in pieces

_FILLER = "\n" * MARGIN
_FILLER_MORPHEMES = "1 0 0 0 " * MARGIN  # bytes, part of speech, left and right context
_UNUSUAL = re.compile("[^!-~가-힣]")
_MULTIPLIER = np.uint32(0x9E3779B1)


class Characters(NamedTuple):
    """Columns over texts without spaces, each with filler before and after it."""

    code: Array
    # The rest describe the morpheme that the character is in.
    form: Array
    tag: Array
    left_context: Array
    right_context: Array
    before: Array  # how many of its characters come before this one
    after: Array

    def take(self, positions: Array) -> "Characters":
        return Characters(*(column[positions] for column in self))


class Reader:
    def __init__(self) -> None:
        self._tagger = new_tagger("%pl %h %phl %phr ")

    def read(self, texts: Iterable[str]) -> Characters:
        clean = [_UNUSUAL.sub(_plain_form, text).lower() for text in texts]
        tagged = _FILLER_MORPHEMES.join(["", *map(self._tagger.parse, clean), ""])
        sizes, tags, left, right = np.fromstring(tagged, np.int32, sep=" ").reshape(-1, 4).T
        codes = code_points(_FILLER.join(["", *clean, ""]))
        byte_ends = np.cumsum(1 + (codes >= 0x80) + (codes >= 0x800))
        morpheme = np.searchsorted(np.cumsum(sizes), byte_ends).clip(max=len(sizes) - 1)
        for first, last in ("09", "az", "一鿿"):
            codes[(codes >= ord(first)) & (codes <= ord(last))] = ord(first)

        positions = np.arange(len(codes))
        is_start = np.diff(morpheme, prepend=-1) > 0
        starts, number = positions[is_start], np.cumsum(is_start) - 1
        before = positions - starts[number]
        after = np.append(starts[1:], len(codes))[number] - positions - 1
        forms = np.add.reduceat(_mix(codes, before), starts, dtype=np.uint32)
        small = (codes, tags[morpheme], left[morpheme], right[morpheme], before, after)
        code, *rest = (column.astype(np.uint16) for column in small)
        return Characters(code, forms[number], *rest)


def _plain_form(match: re.Match[str]) -> str:
    """One character that the tagger can read, and the same for raw and for normalised text."""
    if match[0] in "ㆍ・･∙•‧":
        return "·"
    plain = unicodedata.normalize("NFKC", match[0]).lower()[0]
    return plain if plain.isprintable() and " " < plain <= "\uffff" else "?"


def _mix(*columns: Array | int) -> Array:
    """A hash that is the same on every machine."""
    mixed = np.zeros(1, np.uint32)
    for column in columns:
        mixed = (mixed + np.asarray(column, np.uint32) + np.uint32(1)) * _MULTIPLIER
        mixed ^= mixed >> np.uint32(15)
    return mixed


def gap_features(text: Characters, gaps: Array) -> Array:
    """Indices into the weight table as [template, gap]. Gap n lies before character n."""
    left, right = text.take(gaps - 1), text.take(gaps)
    earlier, later = gaps - 2 - left.before, gaps + 1 + right.after
    earlier_tag, later_tag = text.tag[earlier], text.tag[later]
    c = {offset: text.code[gaps + offset] for offset in range(-MARGIN, MARGIN)}
    # 0 between two morphemes; inside one, how far from its start
    depth = np.minimum(right.before, 4)
    tags = _mix(depth, left.tag, right.tag)
    left_form, right_form = _mix(depth, left.form, left.tag), _mix(depth, right.form, right.tag)
    left_length = np.minimum(left.before, 3)
    right_length = np.minimum(right.after, 3)
    templates = (
        (c[-1],),
        (c[0],),
        (c[-2],),
        (c[1],),
        (c[-2], c[-1]),
        (c[-1], c[0]),
        (c[0], c[1]),
        (c[-3], c[-2]),
        (c[1], c[2]),
        (c[-3], c[-2], c[-1]),
        (c[-2], c[-1], c[0]),
        (c[-1], c[0], c[1]),
        (c[0], c[1], c[2]),
        (c[-2], c[-1], c[0], c[1]),
        (tags,),
        (tags, left_length, right_length),
        (tags, earlier_tag),
        (tags, later_tag),
        (tags, earlier_tag, later_tag, left_length, right_length),
        (depth, left.right_context, right.left_context),
        (left_form,),
        (right_form,),
        (left_form, right.tag, right_length),
        (right_form, left.tag, left_length),
        (left_form, right_form),
        (right_form, later_tag),
        (left_form, earlier_tag),
        (right_form, text.form[later]),
        (left_form, text.form[earlier]),
        (tags, c[-1]),
        (tags, c[0]),
    )
    shift = np.uint32(32 - TABLE_BITS)
    return np.array(
        [_mix(number, *columns) * _MULTIPLIER >> shift for number, columns in enumerate(templates)]
    )
