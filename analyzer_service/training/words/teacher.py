"""A corpus as the analyzer Kiwi reads it: each distinct word with its morphemes, and the lines of them."""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import tee
from typing import NamedTuple

import numpy as np

from analyzer_service.errors import InputError
from analyzer_service.segmentation.storage import Array

Token = tuple[str, str, int, int]  # form, tag, start, length
BREAK = 0  # the number of the empty word, which stands after every line


class TaughtWord(NamedTuple):
    text: str
    tokens: tuple[Token, ...]  # offsets are into the word


class TaughtCorpus(NamedTuple):
    words: list[TaughtWord]
    sequence: Array
    counts: list[int]


class Teacher:
    def __init__(self) -> None:
        try:
            from kiwipiepy import Kiwi
        except ImportError:
            raise InputError(
                "--lexicon needs its teacher: install bokhap with the extra [teachers]"
            ) from None
        self._kiwi = Kiwi(num_workers=-1, load_multi_dict=False)

    def tag(self, lines: Iterable[str]) -> Iterator[tuple[str, list[Token]]]:
        ours, theirs = tee(lines)
        for line, tokens in zip(ours, self._kiwi.tokenize(theirs), strict=True):
            yield line, [(token.form, token.tag, token.start, token.len) for token in tokens]

    def similarity(self, noun: str, other: str) -> float | None:
        """Of their meanings, from -1 to 1. None unless it knows both, and one as a common noun."""
        for tags in (("NNG", "NNG"), ("NNP", "NNG"), ("NNG", "NNP")):
            with suppress(ValueError):
                return float(self._kiwi.morpheme_similarity((noun, tags[0]), (other, tags[1])))
        return None


def gather(tagged: Iterable[tuple[str, list[Token]]]) -> TaughtCorpus:
    """The lines have single spaces between their words. A line that is repeated counts once."""
    numbers: dict[tuple[str, tuple[Token, ...]], int] = {("", ()): BREAK}
    sequence, seen = array("i"), set[str]()
    for line, tokens in tagged:
        if line in seen:
            continue
        seen.add(line)
        start = next_token = 0
        for text in line.split(" "):
            own = []
            while next_token < len(tokens) and tokens[next_token][2] <= start + len(text):
                form, tag, place, length = tokens[next_token]
                own.append((form, tag.partition("-")[0], place - start, length))
                next_token += 1
            sequence.append(numbers.setdefault((text, tuple(own)), len(numbers)))
            start += len(text) + 1
        sequence.append(BREAK)
    numbered = np.frombuffer(sequence, np.int32)
    return TaughtCorpus([TaughtWord(*key) for key in numbers], numbered, np.bincount(numbered).tolist())


def spaced_pairs(corpus: TaughtCorpus, lefts: list[str], rights: list[str]) -> Counter[tuple[str, str]]:
    """How often a space stands between what two words end and begin with. Each word has one, or ""."""
    names: dict[str, int] = {"": 0}
    left, right = (
        np.array([names.setdefault(name, len(names)) for name in side]) for side in (lefts, rights)
    )
    left, right = left[corpus.sequence[:-1]], right[corpus.sequence[1:]]
    pairs, counts = np.unique((left * len(names) + right)[(left > 0) & (right > 0)], return_counts=True)
    spelled = list(names)
    return Counter(
        {
            (spelled[pair // len(names)], spelled[pair % len(names)]): count
            for pair, count in zip(pairs.tolist(), counts.tolist(), strict=True)
        }
    )
