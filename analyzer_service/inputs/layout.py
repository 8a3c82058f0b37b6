"""Finding a table's separator, its header and the title above it."""

import csv
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import MAX_RECORD_CHARACTERS, Source, source_name
from analyzer_service.inputs.rows import CODE_FENCE, MAX_TITLE_LINES, ColumnNames, excerpt, warn_of_title

Line = tuple[int, str]

WHITE_SPACE = " "  # as a separator: any run of it
SEPARATORS = "\t,;|"

csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD_CHARACTERS))


class Layout(NamedTuple):
    separator: str
    header: list[str]  # the file's own, or the wanted columns' names if it has none
    found: dict[str, str]  # each wanted column's name in the header


def is_empty(text: str) -> bool:
    text = text.strip(SEPARATORS + ' "\xa0\u3000')
    return not text or (text.startswith(CODE_FENCE) and text[3:] in ("", "csv", "tsv", "txt", "text"))


def find_layout(
    lines: Iterator[Line], path: Source, names: ColumnNames, whitespace: bool
) -> tuple[Layout, Iterator[Line]] | None:
    """The layout and the lines of data, or None if the file has nothing in it."""
    separators = SEPARATORS + WHITE_SPACE * whitespace
    head: list[Line] = []
    for number, text in lines:
        if not is_empty(text) and (layout := _header_layout(text, separators, names)):
            if repeated := [name for name, times in Counter(layout.header).items() if name and times > 1]:
                raise InputError(f"the header has {excerpt(repeated[0])} twice", source_name(path), number)
            if head:
                warn_of_title(path, *head[0])
            return layout, lines
        if head or not is_empty(text):
            head.append((number, text))
        if len(head) > MAX_TITLE_LINES:
            break
    if not head:
        return None
    layout, first = _positional_layout(
        [line for line in head if not is_empty(line[1])], path, separators, names
    )
    if first != head[0]:
        warn_of_title(path, *head[0])
    return layout, chain(head[head.index(first) :], lines)


def _split_line(text: str, separator: str) -> list[str]:
    """One line's cells, without the empty ones at its end. Good enough to find the layout by."""
    if separator == WHITE_SPACE:
        return text.split()
    cells = [cell.strip() for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True))]
    if separator == "\t" and text.count('"') % 2:
        cells = [cell.strip() for cell in text.split(separator)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _header_layout(text: str, separators: str, names: ColumnNames) -> Layout | None:
    headers = [(separator, _split_line(text, separator)) for separator in separators]
    separator, header = max(headers, key=lambda each: len(names.find(each[1])))
    found = names.find(header)
    return Layout(separator, header, found) if found and not names.missing(found) else None


def _wanted_cells(lines: list[Line], separator: str, names: ColumnNames) -> list[list[str]]:
    most = len(names.all) if names.allows_more else None
    return [_split_line(text, separator)[:most] for _, text in lines]


def _likeliest_separator(lines: list[Line], separators: str, names: ColumnNames) -> str:
    widths = {each: list(map(len, _wanted_cells(lines, each, names))) for each in separators}
    fitting = {each: sum(width >= len(names.required) for width in widths[each]) for each in separators}
    complete = {each: widths[each].count(len(names.all)) for each in separators}
    if 2 * complete.get(WHITE_SPACE, 0) > len(lines) and not any(complete[each] for each in SEPARATORS):
        return WHITE_SPACE  # which takes in a mixture of tabs and spaces
    # A tab is seldom there by chance and a space often is, so they do not compete on equal terms.
    for candidates in ("\t", SEPARATORS):
        best = max(candidates, key=fitting.__getitem__)
        if 2 * fitting[best] >= len(lines):
            return best
    return max(separators, key=fitting.__getitem__)


def _positional_layout(
    lines: list[Line], path: Source, separators: str, names: ColumnNames
) -> tuple[Layout, Line]:
    """For a table without a header. Also gives its first line of data."""

    def refusal(cause: str, at: int) -> InputError:
        return InputError(f"{cause}: {excerpt(lines[at][1])}", source_name(path), lines[at][0])

    separator, fewest = _likeliest_separator(lines, separators, names), len(names.required)
    rows = _wanted_cells(lines, separator, names)
    expected = f"expected the columns {', '.join(names.all)}"
    widths = Counter(len(row) for row in reversed(rows) if len(row) >= fewest)
    if not widths:
        raise refusal(f"{expected}, separated by tabs or commas", 0)
    usual = widths.most_common(1)[0][0]
    first = next(
        at
        for at, row in enumerate(rows)
        if len(row) == usual or (len(row) >= fewest and separator != WHITE_SPACE)
    )
    if len(missing := names.missing(names.find(rows[first]))) < fewest:
        raise refusal(f"the header has no column {' or '.join(missing)}", first)
    if usual > len(names.all):
        raise refusal(f"{expected}, but found {usual} columns and no header that names them", first)
    optional = [name for name in names.all if name not in names.required]
    header = [name for name in names.all if name not in optional[usual - fewest :]]
    # A line that shares a cell with the data, in the same column, is a broken row and no title.
    first = next(at for at, row in enumerate(rows) if any(map(str.__eq__, row, rows[first])))
    ignored = [""] * (len(_split_line(lines[first][1], separator)) - len(header)) * names.allows_more
    return Layout(separator, header + ignored, {name: name for name in header}), lines[first]
