"""Parquet, through pyarrow, which is large and therefore an extra."""

import datetime
import math
from collections.abc import Iterator
from typing import IO, Any

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import Source, nfc, source_name
from analyzer_service.inputs.formats.binary import MAX_UNPACKED_BYTES, check_unpacked, damage_reported
from analyzer_service.inputs.formats.record import Entry, Record


def parquet_entries(file: IO[bytes], path: Source) -> Iterator[Entry]:
    try:
        from pyarrow.parquet import ParquetFile
    except ImportError:
        cause = "reading Parquet needs the extra `parquet`: pip install pyarrow"
        raise InputError(cause, source_name(path)) from None

    with damage_reported("Parquet", path):
        table = ParquetFile(file)
        groups = map(table.metadata.row_group, range(table.num_row_groups))
        largest = max((group.total_byte_size for group in groups), default=0)
        check_unpacked(largest, "a row group", path)
        # A value that every row repeats is stored once, so each row may be as large as its whole group.
        batch_rows = min(1000, MAX_UNPACKED_BYTES // max(largest, 1))
        rows = (
            row for batch in table.iter_batches(batch_rows, use_threads=False) for row in batch.to_pylist()
        )
        for number, row in enumerate(rows, 1):
            row.pop("__index_level_0__", None)  # pandas adds it
            yield Record(source_name(path), number, _as_json(row))


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {nfc(name): _as_json(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_as_json, value))
    if isinstance(value, bytes):  # text from older writers, or a picture
        try:
            return nfc(value.decode())
        except UnicodeDecodeError:
            return None
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int) else nfc(str(value))
