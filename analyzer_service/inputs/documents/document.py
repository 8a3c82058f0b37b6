from dataclasses import dataclass, field
from typing import Any

from analyzer_service.inputs.decoding import Source


@dataclass(frozen=True, slots=True)
class Document:
    id: str
    title: str
    text: str
    fields: dict[str, Any] = field(default_factory=dict)  # all the others, as the file has them
    path: Source | None = field(default=None, compare=False)
    line: int | None = field(default=None, compare=False)

    @property
    def full_text(self) -> str:
        """What is searched. The line break keeps a compound from reaching out of the title."""
        return f"{self.title}\n{self.text}" if self.title else self.text
