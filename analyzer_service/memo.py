"""A cache for the hot path: a hit is one dictionary look-up, with no Python call."""

from collections.abc import Callable
from typing import TypeVar

Value = TypeVar("Value")

_LONGEST_KEY = 48
_KEY_UNIT = 8  # a longer key has a larger value, and counts as several


class Memo(dict[str, Value]):
    """`memo[key]` is `compute(key)`. Holds at most `capacity` short keys."""

    __slots__ = ("_capacity", "_compute", "_room")

    def __init__(self, compute: Callable[[str], Value], capacity: int) -> None:
        self._compute, self._capacity, self._room = compute, capacity, capacity

    def __missing__(self, key: str) -> Value:
        value = self._compute(key)
        if len(key) <= _LONGEST_KEY:
            if self._room <= 0:
                # Frequent keys are back at once, and keeping an order of use would slow every hit.
                self.clear()
                self._room = self._capacity
            self._room -= 1 + len(key) // _KEY_UNIT
            self[key] = value
        return value
