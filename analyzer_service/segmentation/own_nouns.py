"""The nouns that `bokhap train` added to a folder's segmenters from a team's own text and seeds."""

from pathlib import Path

from analyzer_service.segmentation.hangul import HANGUL_RUN
from analyzer_service.segmentation.storage import SPACER_FILE, SPLITTER_FILE, load_arrays, unpack_words


def own_nouns(folder: Path) -> list[list[str]]:
    """Each with its parts."""
    whole = unpack_words(load_arrays(folder / SPACER_FILE, "own_words")["own_words"])
    listed = unpack_words(load_arrays(folder / SPLITTER_FILE, "listed")["listed"])
    nouns = (entry.split("+") for entry in (*whole, *listed))
    return [parts for parts in nouns if all(map(HANGUL_RUN.fullmatch, parts))]
