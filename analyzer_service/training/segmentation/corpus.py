"""Raw spaced text, read once and held as word numbers for every learner."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count, pairwise

import numpy as np

EDGE = 0  # the number of the empty word that stands before and after every line


class Corpus:
    def __init__(self, lines: Iterable[str]) -> None:
        numbers: dict[str, int] = defaultdict(count(EDGE + 1).__next__, {"": EDGE})
        sequence = array("i", [EDGE])
        for line in lines:
            if words := line.split():
                sequence.extend(map(numbers.__getitem__, words))
                sequence.append(EDGE)
        self.words = list(numbers)
        self.sequence = np.frombuffer(sequence, dtype=np.int32)
        self.counts = np.bincount(self.sequence)

    def lines(self) -> Iterator[list[str]]:
        for start, end in pairwise(np.flatnonzero(self.sequence == EDGE).tolist()):
            yield [self.words[number] for number in self.sequence[start + 1 : end].tolist()]
