"""Splitting compound nouns and restoring spaces."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from analyzer_service.segmentation.splitter import Splitter, load_splitter

__all__ = ["Splitter", "load_splitter", "train"]


def train(
    lines: Callable[[], Iterable[str]], compounds: Sequence[tuple[str, ...]], out: Path, base: Path | None
) -> None:
    """Learns every method into `out`. `base` is such a folder to build on, or None to start from nothing."""
    from analyzer_service.segmentation import training  # analysis should not wait for the learners

    training.train(lines, compounds, out, base)
