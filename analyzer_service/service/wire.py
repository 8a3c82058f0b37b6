"""The bytes of an answer: JSON for everyone, and a lean binary form for the plugin."""

import json
import struct
from collections.abc import Iterable, Iterator
from json.encoder import encode_basestring

from analyzer_service.analysis.streams import STREAM_NAMES, Analysis, Role, Stream

_TOKENS_A_PIECE = 10_000


def _utf8_json(text: str) -> bytes:
    # Only a lone surrogate has no UTF-8, and its backslash form is its JSON escape.
    return text.encode("utf-8", "backslashreplace")


def encode_json(value: object) -> bytes:
    return _utf8_json(json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":")) + "\n")


def encode_streams(analyses: Iterable[Analysis], count: int, with_roles: bool = False) -> bytes:
    """The magic, the count, then each stream as n, byte length, terms, n starts, n ends; little-endian.

    `BKH2` adds n roles to each stream. `BKH1` cannot mark an alternative, so it has none.
    """
    parts = [b"BKH2" if with_roles else b"BKH1", struct.pack("<I", count)]
    for analysis in analyses:
        for whole in analysis:
            stream = whole if with_roles else whole.without(Role.ALTERNATIVE)
            terms = "\n".join(stream.terms).encode("utf-8", "replace")
            size = len(stream.terms)
            offsets = struct.Struct(f"<{size}i").pack
            parts += (
                struct.pack("<II", size, len(terms)),
                terms,
                offsets(*stream.starts),
                offsets(*stream.ends),
                stream.roles if with_roles else b"",
            )
    return b"".join(parts)


def encode_results(analyses: Iterable[Analysis]) -> Iterator[bytes]:
    """`{"results": [...]}` of `Analysis.to_dict`, in pieces: it is many times the size of the texts."""
    yield b'{"results":['
    for number, analysis in enumerate(analyses):
        opening = ",{" if number else "{"
        for name, stream in zip(STREAM_NAMES, analysis, strict=True):
            yield f'{opening}"{name}":['.encode()
            yield from _encode_tokens(stream)
            opening = "],"
        yield b"]}"
    yield b"]}\n"


def _encode_tokens(stream: Stream) -> Iterator[bytes]:
    for first in range(0, len(stream), _TOKENS_A_PIECE):
        piece = slice(first, first + _TOKENS_A_PIECE)
        items = [
            f'{{"term":{encode_basestring(term)},"start":{start},"end":{end}}}'
            for term, start, end in zip(
                stream.terms[piece], stream.starts[piece], stream.ends[piece], strict=True
            )
        ]
        yield _utf8_json(("," if first else "") + ",".join(items))


def in_blocks(pieces: Iterable[bytes], size: int = 1 << 18) -> Iterator[bytes]:
    """Joins small pieces, since each that a response yields is a system call."""
    block = bytearray()
    for piece in pieces:
        block += piece
        if len(block) >= size:
            yield bytes(block)
            block.clear()
    yield bytes(block)
