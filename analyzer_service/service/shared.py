"""Numbers that forked workers can all read, in anonymous memory that no crash leaves behind."""

import mmap
from collections.abc import Hashable, Iterable


class SharedTable:
    """Made before the fork. Each process writes only its own row, so none needs a lock on another."""

    def __init__(self, rows: int, columns: Iterable[Hashable]) -> None:
        self.rows = rows
        self.own_row = 0
        self._places = {column: place * rows for place, column in enumerate(columns)}
        self._cells = memoryview(mmap.mmap(-1, 8 * rows * len(self._places))).cast("q")

    def add(self, column: Hashable, amount: int) -> None:
        self._cells[self._places[column] + self.own_row] += amount

    def set(self, column: Hashable, row: int, value: int) -> None:
        self._cells[self._places[column] + row] = value

    def column(self, column: Hashable) -> list[int]:
        first = self._places[column]
        return self._cells[first : first + self.rows].tolist()
