"""Records from a file that may be JSON or a table."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from analyzer_service.inputs.decoding import Source, read_blocks, split_lines
from analyzer_service.inputs.json_records import JSON_START, json_rows
from analyzer_service.inputs.rows import ColumnNames, ErrorHandler, Row, stop
from analyzer_service.inputs.tables import table_rows

JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
TABLE_SUFFIXES = (".tsv", ".csv")


def format_suffix(path: Source) -> str:
    """`.csv` for `DOCS.CSV.gz`."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def peek(blocks: Iterator[str]) -> tuple[str, Iterator[str]]:
    """The start of the text without white space before it, and all the blocks."""
    seen = []
    for block in blocks:
        seen.append(block)
        if block.strip():
            break
    return "".join(seen).lstrip(), chain(seen, blocks)


def read_records(
    path: Source,
    names: ColumnNames,
    on_error: ErrorHandler = stop,
    *,
    whitespace: bool = False,
    blocks: Iterator[str] | None = None,
) -> Iterator[Row]:
    """`blocks` is the file's text, from a caller that has already begun to read it."""
    start, blocks = peek(blocks or read_blocks(path))
    if JSON_START.match(start) or format_suffix(path) in JSON_SUFFIXES:
        yield from json_rows(blocks, path, names, on_error)
    else:
        yield from table_rows(
            split_lines(blocks, path), path, names, whitespace=whitespace, on_error=on_error
        )
