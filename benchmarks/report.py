"""Prints each table as it is measured, and at the end the goals beside what was reached."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(
        "| " + " | ".join(map(str, row)) + " |" for row in (header, ["---"] * len(header), *rows)
    )


class Goal(NamedTuple):
    measure: str
    value: float
    at_least: float = -math.inf
    at_most: float = math.inf
    digits: int = 2

    @property
    def is_met(self) -> bool:
        return self.at_least <= self.value <= self.at_most

    def row(self) -> list[str]:
        bound = f"at most {self.at_most:g}" if self.at_most < math.inf else f"at least {self.at_least:g}"
        digits = 0 if isinstance(self.value, int) or self.value >= 100 else self.digits
        return [self.measure, f"{self.value:.{digits}f}", bound, "yes" if self.is_met else "NO"]


class Report:
    def __init__(self) -> None:
        self.goals: list[Goal] = []

    def table(self, caption: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        print(f"{caption}\n\n{markdown_table(header, rows)}\n", flush=True)

    def summarize(self) -> None:
        self.table("Goals.", ["measure", "measured", "goal", "met"], map(Goal.row, self.goals))
