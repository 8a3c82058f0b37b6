"""Where the lines, points and ticks of a chart go. The report's template draws them as SVG."""

import math
from collections.abc import Sequence
from typing import NamedTuple

# The plot's edges in a picture of 430 by 300.
LEFT, RIGHT, TOP, BOTTOM = 56, 404, 12, 254

Point = tuple[float, float]
Tick = tuple[float, str]


class Series(NamedTuple):
    label: str
    style: int  # the same for a system in every chart
    points: Sequence[Point]
    joined: bool = True
    marked: bool = True


class Chart(NamedTuple):
    title: str
    x_title: str
    y_title: str
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    series: list[Series]  # in the picture's coordinates
    values: list[Series]  # as they were given
    note: str = ""


def chart(
    title: str, x_title: str, y_title: str, series: list[Series], x_ticks: list[Tick] | None = None
) -> Chart:
    xs, ys = zip(*(point for each in series for point in each.points), strict=True)
    x_ticks = x_ticks or round_ticks(min(xs), max(xs), smallest_step=1, steps=3)
    y_ticks = round_ticks(min(ys), max(ys), smallest_step=0.002)

    def x_of(value: float) -> float:
        return _scaled(value, x_ticks, LEFT, RIGHT)

    def y_of(value: float) -> float:
        return _scaled(value, y_ticks, BOTTOM, TOP)

    placed = [each._replace(points=[(x_of(x), y_of(y)) for x, y in each.points]) for each in series]
    across = [(x_of(value), text) for value, text in x_ticks]
    upward = [(y_of(value), text) for value, text in y_ticks]
    return Chart(title, x_title, y_title, across, upward, placed, series)


def round_ticks(low: float, high: float, smallest_step: float, steps: int = 5) -> list[Tick]:
    """Two or more ticks, at multiples of 1, 2 or 5, that enclose the range."""
    rough = max((high - low) / steps, high / 200, smallest_step)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * 0.999)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    if first == last:
        first, last = (first - 1, last) if first else (0, 1)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    return [(each * step, f"{each * step:,.{decimals}f}") for each in range(first, last + 1)]


def _scaled(value: float, ticks: list[Tick], start: int, end: int) -> float:
    low, high = ticks[0][0], ticks[-1][0]
    return round(start + (value - low) / (high - low) * (end - start), 1)
