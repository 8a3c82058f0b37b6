"""What an analysis is: three flat streams of terms with offsets."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

STREAM_NAMES = ("components", "compounds", "bigrams")

# What each stream counts for in ranked search, in the embedded index and in an engine alike.
STREAM_WEIGHTS = {"components": 1.0, "compounds": 0.2, "bigrams": 0.5}


class Token(NamedTuple):
    """A term and where it came from. Offsets count code points of the text as it was given."""

    term: str
    start: int
    end: int


@dataclass(slots=True)
class Stream:
    """Tokens at consecutive positions, whose starts never decrease.

    They are kept as columns because indexing wants columns and an object a token is slow.
    """

    terms: list[str] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.terms)

    def __iter__(self) -> Iterator[Token]:
        return map(Token, self.terms, self.starts, self.ends)

    def __getitem__(self, position: int) -> Token:
        return Token(self.terms[position], self.starts[position], self.ends[position])


class Analysis(NamedTuple):
    components: Stream
    compounds: Stream
    bigrams: Stream

    def to_dict(self) -> dict[str, list[dict[str, str | int]]]:
        """The JSON form, as `analyze --format jsonl` and `POST /v1/analyze` give it."""
        return {
            name: [{"term": term, "start": start, "end": end} for term, start, end in stream]
            for name, stream in zip(STREAM_NAMES, self, strict=True)
        }


class Candidate(NamedTuple):
    """A compound that a rule proposed, and what the profile's filter made of it."""

    term: str
    start: int
    end: int
    rule: str
    precision: float | None  # None for a manual rule
    mutual_information: float | None  # None when the training corpus never saw the compound
    score: float | None  # what the filter compared with its threshold, if it compares anything
    kept: bool
    reason: str
