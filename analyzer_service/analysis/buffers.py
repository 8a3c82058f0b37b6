"""Tables that the loops fill. They are memoryviews, which give plain ints when nothing is compiled."""

from typing import Any

import numpy as np


def table(rows: int, columns: int) -> Any:
    return np.zeros((rows, columns), np.int32).data


def column(size: int, item: type[np.generic] = np.int32) -> Any:
    return np.zeros(size, item).data


def grown(buffer: Any, rows: int) -> Any:
    """A copy with room for these rows and half as many again, so that growing costs linear time in all."""
    old = np.asarray(buffer)
    new = np.zeros((rows + rows // 2, *old.shape[1:]), old.dtype)
    new[: len(old)] = old
    return new.data
