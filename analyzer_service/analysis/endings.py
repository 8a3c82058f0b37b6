"""Where a word's noun ends, judged by the word's last syllables.

mecab-ko needs the sentence for this: alone, it reads 송전선의 as 송전 + 선의 and 배치도 as 배치 + 도.
This table is learned from its readings of whole sentences and from known nouns. It is also far faster.
"""

import json
import lzma
from pathlib import Path
from typing import NamedTuple, Self

FILE_NAME = "endings.json.xz"
WORD_START = "^"
LONGEST_SUFFIX = 8
NOT_A_NOUN = -1


class EndingTable(NamedTuple):
    lengths: dict[str, int]  # by a word's last characters: the length of its ending, or NOT_A_NOUN
    endings: dict[str, str]  # the readings of each ending
    words: dict[str, str]  # the usual readings of the words that mecab-ko reads otherwise when alone

    def ending_length(self, run: str) -> int:
        """The longest suffix in the table decides."""
        suffix, lengths = (WORD_START + run)[-LONGEST_SUFFIX:], self.lengths
        while suffix not in lengths:
            suffix = suffix[1:]
        return lengths[suffix]

    def save(self, folder: Path) -> None:
        by_length: dict[int, list[str]] = {}
        for suffix in sorted(self.lengths, key=lambda suffix: suffix[::-1]):
            by_length.setdefault(self.lengths[suffix], []).append(suffix)
        packed = [{length: " ".join(suffixes) for length, suffixes in by_length.items()}, *self[1:]]
        text = json.dumps(packed, ensure_ascii=False, sort_keys=True)
        (folder / FILE_NAME).write_bytes(lzma.compress(text.encode("utf-16-le")))

    @classmethod
    def load(cls, folder: Path) -> Self:
        by_length, *others = json.loads(
            lzma.decompress((folder / FILE_NAME).read_bytes()).decode("utf-16-le")
        )
        lengths: dict[str, int] = {}
        for length, suffixes in by_length.items():
            lengths |= dict.fromkeys(suffixes.split(" "), int(length))
        return cls(lengths, *others)
