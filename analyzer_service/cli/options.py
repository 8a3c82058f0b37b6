"""Options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class OutputFormat(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"


FormatOption = Annotated[OutputFormat, typer.Option("--format", help="A table for people, or JSON Lines.")]
InputOption = Annotated[
    Path | None, typer.Option("--input", metavar="FILE", help="One result a line; - is standard input.")
]
ProfileOption = Annotated[
    str, typer.Option("--profile", help="default, components, manual, or learned-a to learned-h.")
]
ModelOption = Annotated[
    Path | None,
    typer.Option(
        "--model", metavar="DIR", help="A folder from `bokhap train`, instead of the shipped model."
    ),
]
UserDictionaryOption = Annotated[
    Path | None,
    typer.Option("--user-dictionary", metavar="FILE", help="A user dictionary in Nori's format."),
]
