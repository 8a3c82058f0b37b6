import sys
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.table import Column, Table

from analyzer_service.analysis.analyzer import Analyzer
from analyzer_service.analysis.streams import STREAM_NAMES, Analysis, Candidate, Role
from analyzer_service.cli.line_filter import given_lines
from analyzer_service.cli.options import (
    FormatOption,
    ModelOption,
    OutputFormat,
    ProfileOption,
    UserDictionaryOption,
)
from analyzer_service.cli.terminal import console, plain, print_json

_BOLD, _DIM, _RESET = "\x1b[1m", "\x1b[2m", "\x1b[0m"
_BRACKETS = {Role.PLAIN: "{}", Role.ALTERNATIVE: "+{}", Role.WEAK: "({})", Role.RANKING_ONLY: "{}"}


def command(
    text: Annotated[str | None, typer.Argument(metavar="[TEXT]", help="The text to analyse.")] = None,
    source: Annotated[
        Path | None, typer.Option("--input", metavar="FILE", help="One result a line; - is standard input.")
    ] = None,
    output_format: FormatOption = OutputFormat.TABLE,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each candidate compound, and why it was kept or not.")
    ] = False,
    as_query: Annotated[
        bool, typer.Option("--query", help="Give the terms that a query searches for, not a document's.")
    ] = False,
    profile: ProfileOption = "default",
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
) -> None:
    """Show a text's components, compounds and bigrams."""
    lines = given_lines(text, source, normalize=False)
    analyzer = Analyzer(profile, model, user_dictionary)
    if analyzer.needs_collection:
        lines = list(lines)
        analyzer = analyzer.for_collection(lines)
    for line in lines:
        if output_format is OutputFormat.JSONL and not explain:
            sys.stdout.buffer.write(analyzer.to_json(line, as_query=as_query, spaced=True) + b"\n")
        else:
            analysis = analyzer.analyze(line).as_query() if as_query else analyzer.analyze(line)
            candidates = analyzer.explain(line) if explain else []
            if output_format is OutputFormat.JSONL:
                print_json({**analysis.to_dict(), "candidates": [each._asdict() for each in candidates]})
            else:
                _print_streams(line, analysis)
                _print_candidates(candidates)
        sys.stdout.flush()  # a program at the other end of a pipe may be waiting for it


def _print_streams(text: str, analysis: Analysis) -> None:
    """Not through rich, which takes far longer to lay out a text than the Analyzer takes to read it."""
    bold, dim, reset = (_BOLD, _DIM, _RESET) if console.color_system else ("", "", "")
    forms = [f"{_BRACKETS[role]} {dim}{{}}:{{}}{reset}".format for role in Role]
    print(f"{bold}{plain(text).plain}{reset}")
    for name, stream in zip(STREAM_NAMES, analysis, strict=True):
        tokens = zip(stream.roles, stream.terms, stream.starts, stream.ends, strict=True)
        print(
            f"  {name:<12}" + "  ".join([forms[role](term, start, end) for role, term, start, end in tokens])
        )
    print()


def _print_candidates(candidates: list[Candidate]) -> None:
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
