"""CSV and TSV, with or without a header, as spreadsheets and scripts write them."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, compress
from typing import NamedTuple

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import MAX_RECORD_CHARACTERS, Source, read_lines, source_name
from analyzer_service.inputs.rows import (
    MAX_TITLE_LINES,
    ColumnNames,
    Columns,
    ErrorHandler,
    Row,
    excerpt,
    stop,
    warn_of_title,
)

Line = tuple[int, str]

_SEPARATORS = "\t,;|"
_WHITE_SPACE = " "

csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD_CHARACTERS))


class _Layout(NamedTuple):
    separator: str
    header: list[str]
    found: dict[str, str]  # each wanted column's name in the header
    title_end: int  # the first line below the title
    first_line: int  # where the data may begin


def read_table(
    path: Source, columns: Columns, *, optional: Iterable[str] = (), whitespace: bool = False
) -> Iterator[Row]:
    """The rows of a table whose separator and header, if it has one, are found by looking.

    Without a header the cells are taken in the order of `columns`. With `whitespace`, runs of spaces may
    separate them too.
    """
    return table_rows(read_lines(path), path, ColumnNames(columns, optional), whitespace=whitespace)


def table_rows(
    lines: Iterator[Line],
    path: Source,
    names: ColumnNames,
    *,
    whitespace: bool = False,
    on_error: ErrorHandler = stop,
) -> Iterator[Row]:
    separators = _SEPARATORS + _WHITE_SPACE * whitespace
    head: list[Line] = []
    layout = None
    for number, text in lines:
        if not _is_empty(text):
            layout = _header_layout(number, text, separators, names)
        elif not head:
            continue
        head.append((number, text))
        if layout or len(head) > MAX_TITLE_LINES:
            break
    if not head:
        return
    layout = layout or _positional_layout(head, path, separators, names)
    if repeated := [name for name, count in Counter(layout.header).items() if name and count > 1]:
        raise InputError(f"the header has {excerpt(repeated[0])} twice", source_name(path), layout.title_end)
    if head[0][0] < layout.title_end:
        warn_of_title(path, *head[0])
    body = chain((line for line in head if line[0] >= layout.first_line), lines)
    for number, cells in _records(body, path, layout, on_error):
        try:
            row = _row(number, cells, path, layout, names)
        except InputError as error:
            on_error(error)
        else:
            yield row


def _is_empty(text: str) -> bool:
    return not text.strip(_SEPARATORS + ' "\xa0\u3000')


def _split_line(text: str, separator: str) -> list[str]:
    """One line's cells, without the empty ones at its end. Good enough to find the layout by."""
    if separator == _WHITE_SPACE:
        return text.split()
    cells = [cell.strip() for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True))]
    if separator == "\t" and text.count('"') % 2:
        cells = [cell.strip() for cell in text.split(separator)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _header_layout(number: int, text: str, separators: str, names: ColumnNames) -> _Layout | None:
    headers = [(separator, _split_line(text, separator)) for separator in separators]
    separator, header = max(headers, key=lambda each: len(names.find(each[1])))
    found = names.find(header)
    if names.missing(found) or not found:
        return None
    return _Layout(separator, header, found, number, number + 1)


def _positional_layout(head: list[Line], path: Source, separators: str, names: ColumnNames) -> _Layout:
    lines = [(number, text) for number, text in head if not _is_empty(text)]
    widths = {separator: [len(_split_line(text, separator)) for _, text in lines] for separator in separators}
    fewest = len(names.required)
    fitting = {each: sum(width >= fewest for width in widths[each]) for each in separators}
    # The separator that fits most lines wins, but a tab is seldom there by chance and a space often is.
    likeliest = "\t" if 2 * fitting["\t"] >= len(lines) else max(_SEPARATORS, key=fitting.__getitem__)
    separator = (
        likeliest if 2 * fitting[likeliest] >= len(lines) else max(separators, key=fitting.__getitem__)
    )
    expected = f"expected the columns {', '.join(names.all)}, separated by tabs or commas"
    if not fitting[separator]:
        raise InputError(f"{expected}, but found {excerpt(lines[0][1])}", source_name(path), lines[0][0])
    usual = Counter(width for width in reversed(widths[separator]) if width >= fewest).most_common(1)[0][0]
    is_data = (
        width == usual if separator == _WHITE_SPACE else width >= fewest for width in widths[separator]
    )
    number, text = next(compress(lines, is_data))
    if found := names.find(_split_line(text, separator)):
        cause = f"the header {excerpt(text)} has no column {' or '.join(names.missing(found))}"
        raise InputError(cause, source_name(path), number)
    spare = set([name for name in names.all if name not in names.required][: usual - fewest])
    header = [name for name in names.all if name in names.required or name in spare]
    if usual > len(header):
        cause = f"{expected}, but found {usual} columns and no header that names them: {excerpt(text)}"
        raise InputError(cause, source_name(path), number)
    return _Layout(separator, header, {name: name for name in header}, number, number)


def _records(
    lines: Iterator[Line], path: Source, layout: _Layout, on_error: ErrorHandler
) -> Iterator[tuple[int, list[str]]]:
    separator = layout.separator
    returned: deque[Line] = deque()

    def following(taken: list[Line]) -> Iterator[str]:
        yield taken[0][1] + "\n"
        while line := (returned.popleft() if returned else next(lines, None)):
            taken.append(line)
            if separator == "\t" and all(_is_whole_row(text, layout) for _, text in (taken[0], line)):
                return
            yield line[1] + "\n"

    while line := (returned.popleft() if returned else next(lines, None)):
        number, text = line
        if _is_empty(text):
            continue
        if separator == _WHITE_SPACE or '"' not in text:
            yield number, text.split(None if separator == _WHITE_SPACE else separator)
            continue
        taken = [line]
        cells = _quoted_cells(following(taken), separator)
        if cells is None:
            returned.extendleft(reversed(taken[1:]))
            cells = _cells_despite_quotes(text, separator)
        if cells is None:
            cause = f"a quoted cell is not closed, or a quote inside it is not doubled: {excerpt(text)}"
            on_error(InputError(cause, source_name(path), number))
        else:
            yield number, cells


def _is_whole_row(text: str, layout: _Layout) -> bool:
    """Keeps a stray quote in a TSV file from swallowing the rows below it."""
    return text.count("\t") + 1 >= max(len(layout.header), 2)


def _quoted_cells(lines: Iterable[str], separator: str) -> list[str] | None:
    try:
        return next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None


def _cells_despite_quotes(text: str, separator: str) -> list[str] | None:
    if separator == "\t":  # most TSV files quote nothing, so a cell may begin with a quotation
        return text.split(separator)
    return _quoted_cells([re.sub(f'" +(?=[{separator}]|$)', '"', text)], separator)


def _row(number: int, cells: list[str], path: Source, layout: _Layout, names: ColumnNames) -> Row:
    cells = [cell.strip() for cell in cells]
    width = len(layout.header)
    extra = dict(zip(layout.header, cells, strict=False))
    values = {column: extra.pop(name) for column, name in layout.found.items() if name in extra}
    if any(cells[width:]) or names.missing(values):
        hint = "; quote a cell that holds the separator" if len(cells) > width else ""
        shown = excerpt(layout.separator.join(cells))
        raise InputError(
            f"expected {width} cells, found {len(cells)} in {shown}{hint}", source_name(path), number
        )
    extra.pop("", None)
    return Row(number, values, extra)
