"""What xlsx and Parquet share: they are read out of order, and they unpack to more than their size."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import Source, source_name

MAX_UNPACKED_BYTES = 1 << 30


def check_unpacked(size: int, what: str, path: Source) -> None:
    if size > MAX_UNPACKED_BYTES:
        cause = f"{what} unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes; split it, or use CSV"
        raise LimitError(cause, source_name(path))


@contextmanager
def seekable(path: Source, head: bytes, chunks: Iterator[bytes]) -> Iterator[IO[bytes]]:
    """The file itself, or a temporary copy of what comes from a pipe or out of gzip."""
    if str(path) != "-" and Path(path).is_file():
        with Path(path).open("rb") as file:
            if file.read(len(head)) == head:
                yield file
                return
    with tempfile.TemporaryFile() as copy:
        for chunk in chunks:
            copy.write(chunk)
            check_unpacked(copy.tell(), "the file", path)
        yield copy


@contextmanager
def damage_reported(kind: str, path: Source) -> Iterator[None]:
    """The libraries raise errors of every type on a damaged file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = f"it cannot be read as {kind}, and may be damaged or cut short ({str(error)[:100]!r})"
        raise InputError(cause, source_name(path)) from None
