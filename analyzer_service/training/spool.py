"""The corpus, decoded once into a scratch file: training reads it several times, and a pipe reads once."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from analyzer_service.analysis.normalising import normalise
from analyzer_service.inputs.decoding import read_lines


class Spool:
    def __init__(self, sources: Iterable[Path], scratch: Path) -> None:
        self._path = scratch
        self.lines = self.words = 0
        with scratch.open("w", encoding="utf-8", newline="\n") as file:
            for source in sources:
                for _, line in read_lines(source):
                    if words := normalise(line).split():
                        file.write(" ".join(words) + "\n")
                        self.lines += 1
                        self.words += len(words)

    def __len__(self) -> int:
        return self.lines

    def __iter__(self) -> Iterator[str]:
        with self._path.open(encoding="utf-8", newline="\n") as file:
            for line in file:
                yield line[:-1]
