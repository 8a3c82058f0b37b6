"""Hangul syllables as text and as numbers."""

import re

import numpy as np

from analyzer_service.segmentation.storage import Array

FIRST_SYLLABLE = 0xAC00
SYLLABLE_COUNT = 11172
HANGUL_RUN = re.compile("[가-힣]+")


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), dtype="<u4").astype(np.int64)


def syllable_numbers(hangul: str) -> Array:
    return code_points(hangul) - FIRST_SYLLABLE
