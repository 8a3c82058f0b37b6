"""Rows with given columns, from a file that may be a table, JSON, xlsx or Parquet."""

from collections.abc import Callable, Iterable, Iterator

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import Source, open_bytes, read_blocks, split_lines
from analyzer_service.inputs.encodings import PARQUET, ZIP, binary_format
from analyzer_service.inputs.formats.binary import seekable
from analyzer_service.inputs.formats.detection import is_json, peek
from analyzer_service.inputs.formats.json_layouts import json_entries
from analyzer_service.inputs.formats.parquet import parquet_entries
from analyzer_service.inputs.formats.record import Entry
from analyzer_service.inputs.formats.workbook import data_sheets
from analyzer_service.inputs.layout import Line
from analyzer_service.inputs.rows import ColumnNames, Row, cell_text, lacking
from analyzer_service.inputs.tables import table_rows

# Reads a text that is not JSON, given its start and all its blocks.
TextReader = Callable[[str, Iterator[str]], Iterator[Row]]


def read_records(path: Source, names: ColumnNames, read_text: TextReader | None = None) -> Iterator[Row]:
    """Text is read as a table, unless the caller has a reader of its own."""
    head, chunks = open_bytes(path)
    if (kind := binary_format(head)) in (ZIP, PARQUET):
        with seekable(path, head, chunks) as file:
            if kind == PARQUET:
                yield from _named(parquet_entries(file, path), names)
                return
            for sheet in data_sheets(file, path, names.are_in):
                yield from table_rows(_as_lines(sheet.rows), path, names)
        return
    start, blocks = peek(read_blocks(path, (head, chunks)))
    if is_json(start, path):
        yield from _named(json_entries(blocks, path, names.are_in), names)
    else:
        yield from (
            read_text(start, blocks) if read_text else table_rows(split_lines(blocks, path), path, names)
        )


def _named(entries: Iterable[Entry], names: ColumnNames) -> Iterator[Row]:
    for entry in entries:
        if isinstance(entry, InputError):
            raise entry
        found = names.find(fields := entry.fields)
        try:
            if missing := names.missing(found):
                raise lacking(missing, fields)
            values = {column: cell_text(name, fields.pop(name)) for column, name in found.items()}
        except InputError as error:
            raise InputError(error.cause, entry.place, entry.line) from None
        yield Row(entry.line, values, fields)


def _as_lines(rows: Iterable[tuple[int, list[str]] | InputError]) -> Iterator[Line]:
    """A sheet as TSV, so that its header and its title are found as a text's are."""
    for row in rows:
        if isinstance(row, InputError):
            raise row
        quoted = (" ".join(cell.split()).replace('"', '""') for cell in row[1])
        yield row[0], "\t".join(f'"{cell}"' for cell in quoted)
