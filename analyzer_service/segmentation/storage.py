"""The model files: NumPy archives that carry their format version and hold no pickle."""

import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer_service.errors import InputError

Array = NDArray[Any]

FORMAT_VERSION = 1
SPLITTER_FILE, SPACER_FILE = "splitter.npz", "spacer.npz"


def save_arrays(path: Path, **arrays: Any) -> None:
    """Replaces the file in one step, so that a reader never meets half of it."""
    partial = path.with_suffix(".partial")
    with partial.open("wb") as file:
        np.savez_compressed(file, version=np.int32(FORMAT_VERSION), **arrays)
    partial.replace(path)


def load_arrays(path: Path, *names: str) -> dict[str, Array]:
    """All of them, unless some are named."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            arrays = {name: archive[name] for name in ("version", *(names or archive))}
        version = int(arrays.pop("version"))
    except FileNotFoundError:
        raise InputError("the model lacks this file; `bokhap train` writes it", path) from None
    except (ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InputError("this model file is damaged; train or copy the model again", path) from None
    if version > FORMAT_VERSION:
        raise InputError(
            f"this model file has format {version} and this release reads up to {FORMAT_VERSION}; "
            "upgrade bokhap",
            path,
        )
    return arrays


def pack_words(words: Iterable[str]) -> Array:
    """Words hold no white space. UTF-16 takes two bytes a syllable where UTF-8 takes three."""
    return np.frombuffer(" ".join(words).encode("utf-16-le", "surrogatepass"), dtype=np.uint8)


def unpack_words(packed: Array) -> list[str]:
    return packed.tobytes().decode("utf-16-le", "surrogatepass").split()
