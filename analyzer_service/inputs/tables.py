"""CSV and TSV, with or without a header, as spreadsheets and scripts write them."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import Source, source_name
from analyzer_service.inputs.layout import WHITE_SPACE, Layout, Line, find_layout, is_empty
from analyzer_service.inputs.rows import (
    ColumnNames,
    Row,
    excerpt,
    wrong_width,
)

# After a quote that is never closed, the lines below are tried anew. Each must not run through all the rest.
_LINES_READ_AGAIN = 30


def table_rows(
    lines: Iterator[Line], path: Source, names: ColumnNames, *, whitespace: bool = False
) -> Iterator[Row]:
    """The rows of a table whose separator and header, if it has one, are found by looking.

    Without a header the cells are taken in the order of `names`. With `whitespace`, runs of spaces may
    separate them too.
    """
    if not (table := find_layout(lines, path, names, whitespace)):
        return
    layout, body = table
    for row in split_rows(body, path, layout.separator, len(layout.header)):
        if isinstance(row, InputError):
            raise row
        yield _row(*row, path, layout, names)


def split_rows(
    lines: Iterator[Line], path: Source, separator: str, width: int
) -> Iterator[tuple[int, list[str]] | InputError]:
    """Each row's first line and its trimmed cells. `width` is how many cells a row should have."""
    returned: deque[Line] = deque()

    def following(taken: list[Line]) -> Iterator[str]:
        yield taken[0][1] + "\n"
        while line := (returned.popleft() if returned else next(lines, None)):
            taken.append(line)
            if returned and len(taken) > _LINES_READ_AGAIN:
                return
            if separator == "\t" and all(_is_whole_row(text, width) for _, text in (taken[0], line)):
                return
            yield line[1] + "\n"

    while line := (returned.popleft() if returned else next(lines, None)):
        number, text = line
        if is_empty(text):
            continue
        if separator == WHITE_SPACE or '"' not in text:
            yield number, list(map(str.strip, text.split(None if separator == WHITE_SPACE else separator)))
            continue
        taken = [line]
        cells = _quoted_cells(following(taken), separator)
        if cells is None:
            returned.extendleft(reversed(taken[1:]))
            cells = _cells_despite_quotes(text, separator)
        if cells is None:
            cause = f"a quoted cell is not closed, or a quote inside it is not doubled: {excerpt(text)}"
            yield InputError(cause, source_name(path), number)
        else:
            yield number, list(map(str.strip, cells))


def _is_whole_row(text: str, width: int) -> bool:
    """Keeps a stray quote in a TSV file from swallowing the rows below it."""
    return text.count("\t") + 1 >= max(width, 2)


def _quoted_cells(lines: Iterable[str], separator: str) -> list[str] | None:
    try:
        return next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None


def _cells_despite_quotes(text: str, separator: str) -> list[str] | None:
    if separator == "\t":  # most TSV files quote nothing, so a cell may begin with a quotation
        return text.split(separator)
    return _quoted_cells([re.sub(f'" +(?=[{separator}]|$)', '"', text)], separator)


def _row(number: int, cells: list[str], path: Source, layout: Layout, names: ColumnNames) -> Row:
    width = len(layout.header)
    extra = dict(zip(layout.header, cells, strict=False))
    values = {column: extra.pop(name) for column, name in layout.found.items() if name in extra}
    # After a comma, a cell too many may be half of one that was not quoted.
    is_too_wide = any(cells[width:]) and not (names.allows_more and layout.separator.isspace())
    if is_too_wide or any(name in names.required for name in layout.found.keys() - values):
        raise wrong_width(cells, width, layout.separator, source_name(path), number)
    extra.pop("", None)
    return Row(number, values, extra)
