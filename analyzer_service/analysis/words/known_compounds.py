"""A Bloom filter (Bloom 1970) of the compounds that dictionaries list or writers often spell as one word."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

BASE = 0x9E3779B97F4A7C15
MASK = (1 << 64) - 1
PROBES = 5
_BITS_A_COMPOUND = 12  # about one unknown compound in 200 passes


def build_filter(compounds: Collection[str]) -> NDArray[np.uint8]:
    bits = np.zeros(8 * (_BITS_A_COMPOUND * len(compounds) // 8 + 1), bool)
    for compound in compounds:
        mixed = 0
        for letter in compound:
            mixed = (mixed * BASE + ord(letter)) & MASK
        for _ in range(PROBES):
            mixed = (mixed * BASE + 1) & MASK
            bits[(mixed >> 32) * len(bits) >> 32] = True
    return np.packbits(bits, bitorder="little")
