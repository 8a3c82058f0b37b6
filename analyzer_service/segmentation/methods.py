"""The methods by name. Each reads only its own file."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path

from analyzer_service.segmentation import bigrams, reverse
from analyzer_service.segmentation.spacer import load_spacer
from analyzer_service.segmentation.splitter import load_splitter
from analyzer_service.segmentation.storage import load_arrays

Split = Callable[[str], list[str]]


class SegmentMethod(StrEnum):
    DEFAULT = "default"
    BIGRAM_1 = "bigram-1"
    BIGRAM_2 = "bigram-2"
    BIGRAM_3 = "bigram-3"
    REVERSE = "reverse"


class SpaceMethod(StrEnum):
    DEFAULT = "default"
    BIGRAM_1 = "bigram-1"
    BIGRAM_2 = "bigram-2"
    BIGRAM_3 = "bigram-3"


def load_segment_method(method: SegmentMethod, folder: Path) -> Split:
    """A function from one run of Hangul syllables to its parts."""
    if method == SegmentMethod.DEFAULT:
        return load_splitter(folder).split
    if method == SegmentMethod.REVERSE:
        return reverse.ReverseSegmenter(reverse.unit_nouns(load_arrays(folder / reverse.FILE_NAME))).split
    return _bigram_model(method, folder / bigrams.COMPOUND_FILE_NAME).split


def load_space_method(method: SpaceMethod, folder: Path) -> Callable[[str], str]:
    """A function from a line to the line with its spaces restored."""
    if method == SpaceMethod.DEFAULT:
        return load_spacer(folder).space
    return _bigram_model(method, folder / bigrams.SENTENCE_FILE_NAME).space


def _bigram_model(method: str, path: Path) -> bigrams.BigramSegmenter:
    return bigrams.BigramSegmenter.from_tables(load_arrays(path), int(method.removeprefix("bigram-")))
