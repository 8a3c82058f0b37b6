import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.table import Column, Table
from rich.text import Text

from analyzer_service.analysis.analyzer import Analyzer
from analyzer_service.analysis.streams import STREAM_NAMES, Analysis, Candidate
from analyzer_service.cli.options import (
    FormatOption,
    ModelOption,
    OutputFormat,
    ProfileOption,
    UserDictionaryOption,
)
from analyzer_service.cli.terminal import console, plain, print_json
from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import read_lines, source_name, system_text


def command(
    text: Annotated[str | None, typer.Argument(metavar="[TEXT]", help="The text to analyse.")] = None,
    source: Annotated[
        Path | None, typer.Option("--input", metavar="FILE", help="One result a line; - is standard input.")
    ] = None,
    output_format: FormatOption = OutputFormat.TABLE,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each candidate compound, and why it was kept or not.")
    ] = False,
    profile: ProfileOption = "default",
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
) -> None:
    """Show a text's components, compounds and bigrams."""
    if text is not None and source is not None:
        raise InputError("give a TEXT or --input FILE, not both")
    if text is None and source is None and os.isatty(0):
        raise InputError("give a TEXT, or --input FILE (- is standard input)")
    source = source or Path("-")
    analyzer = Analyzer(profile, model, user_dictionary)
    lines: Iterable[tuple[int, str]] = (
        read_lines(source, normalize=False) if text is None else [(1, system_text(text, normalize=False))]
    )
    if analyzer.needs_collection:
        lines = list(lines)
        analyzer = analyzer.for_collection(line for _, line in lines)
    for number, line in lines:
        try:
            analysis = analyzer.analyze(line)
        except LimitError as error:
            raise LimitError(error.cause, source_name(source), number) from None
        candidates = analyzer.explain(line) if explain else None
        if output_format is OutputFormat.JSONL:
            extra = {} if candidates is None else {"candidates": [each._asdict() for each in candidates]}
            print_json({**analysis.to_dict(), **extra})
            sys.stdout.flush()
        else:
            _print_tables(line, analysis, candidates)


def _print_tables(text: str, analysis: Analysis, candidates: list[Candidate] | None) -> None:
    console.print(plain(text, "bold"), soft_wrap=True)
    table = Table(
        Column("stream", no_wrap=True), Column("terms, with start:end", overflow="fold"), box=box.SIMPLE_HEAD
    )
    for name, stream in zip(STREAM_NAMES, analysis, strict=True):
        cells = (Text.assemble(plain(term), (f" {start}:{end}", "dim")) for term, start, end in stream)
        table.add_row(name, Text("  ").join(cells))
    console.print(table)
    if candidates:
        headers = ("candidate", "rule", "precision", "MI", "score", "verdict")
        table = Table(*(Column(header, overflow="fold") for header in headers), box=box.SIMPLE_HEAD)
        for each in candidates:
            numbers = (
                "-" if n is None else f"{n:.2f}"
                for n in (each.precision, each.mutual_information, each.score)
            )
            verdict = f"{'kept' if each.kept else 'rejected'}: {each.reason}"
            table.add_row(plain(each.term), plain(each.rule), *numbers, verdict)
        console.print(table)
