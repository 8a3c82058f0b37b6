"""`bokhap pairs`"""

from pathlib import Path
from typing import Annotated, Any

import typer
from rich import box
from rich.table import Column, Table

from analyzer_service.cli.options import FormatOption, OutputFormat
from analyzer_service.cli.terminal import console, plain, print_json, progress
from analyzer_service.errors import InputError
from analyzer_service.inputs.documents import read_documents
from analyzer_service.pairs.bootstrap import DEFAULT_THRESHOLD
from analyzer_service.pairs.collection import Collection, pattern_record
from analyzer_service.pairs.files import read_names, read_seeds
from analyzer_service.pairs.names import Names

_TOP_PATTERNS = 10


def command(
    abstracts: Annotated[
        Path, typer.Argument(metavar="ABSTRACTS", help="TSV (pmid, title, abstract) or any document format.")
    ],
    chemicals: Annotated[Path, typer.Option(metavar="FILE", help="Chemical names, one a line.")],
    proteins: Annotated[Path, typer.Option(metavar="FILE", help="Protein names, one a line.")],
    seeds: Annotated[Path, typer.Option(metavar="FILE", help="Known pairs: chemical TAB protein.")],
    threshold: Annotated[
        float, typer.Option(metavar="X", help="The confidence that a new pair needs, between 0 and 1.")
    ] = DEFAULT_THRESHOLD,
    generations: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Stop after N, even if pairs still pass.")
    ] = None,
    patterns: Annotated[
        bool, typer.Option("--patterns", help="List all learned patterns instead of the pairs.")
    ] = False,
    output_format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Find chemical and protein pairs in English abstracts."""
    if not 0 < threshold <= 1:
        raise InputError(f"--threshold must be above 0 and at most 1, not {threshold:g}")
    names = Names(read_names(chemicals), read_names(proteins))
    known = read_seeds(seeds, names)
    collection = Collection(progress(read_documents(abstracts), "Reading abstracts"), names)
    outcome = collection.bootstrap(known, threshold, generations)

    pair_records = [] if patterns else list(map(collection.pair_record, outcome.pairs))
    pattern_records = list(map(pattern_record, outcome.patterns))
    if output_format is OutputFormat.JSONL:
        for record in pattern_records if patterns else pair_records:
            print_json(record)
        return
    if pair_records:
        console.print(_pair_table(pair_records))
    if pattern_records:
        console.print(_pattern_table(pattern_records if patterns else pattern_records[:_TOP_PATTERNS]))


def _table(title: str, *headers: str) -> Table:
    columns = (Column(header, overflow="fold") for header in headers)
    return Table(*columns, title=title, title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False)


def _pair_table(records: list[dict[str, Any]]) -> Table:
    table = _table(f"New pairs: {len(records):,}", "chemical", "protein", "conf.", "gen.", "best evidence")
    for column in table.columns[:2]:
        column.max_width = max(12, console.width // 5)
    for record in records:
        best = record["evidence"][0]
        evidence = plain(best["pattern"], "cyan") + "\n"
        evidence.append(plain(f"{best['sentence']} [{best['document']}]", "default"))
        names = plain(record["chemical"], "bold"), plain(record["protein"], "bold")
        table.add_row(*names, f"{record['confidence']:.2f}", str(record["generation"]), evidence)
    return table


def _pattern_table(records: list[dict[str, Any]]) -> Table:
    table = _table("Top patterns", "pattern", "conf.", "positive", "negative", "frequency", "gen.")
    for record in records:
        figures = (f"{record[name]:.2f}" for name in ("confidence", "positive", "negative"))
        table.add_row(plain(record["pattern"]), *figures, str(record["frequency"]), str(record["generation"]))
    return table
