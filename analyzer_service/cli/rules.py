from typing import Annotated

import typer
from rich import box
from rich.table import Column, Table

from analyzer_service.cli.options import FormatOption, ModelOption, OutputFormat
from analyzer_service.cli.terminal import console, plain, print_json
from analyzer_service.model.compound_files import CompoundModel, rule_record
from analyzer_service.model.folder import open_model


def command(
    model: ModelOption = None,
    top: Annotated[int | None, typer.Option(min=1, metavar="N", help="Only the N most frequent.")] = None,
    output_format: FormatOption = OutputFormat.TABLE,
) -> None:
    """List a model's learned rules, most frequent first, with precision and an example."""
    rules = CompoundModel(open_model(model).path).rules[:top]
    if output_format is OutputFormat.JSONL:
        for rule in rules:
            print_json(rule_record(rule))
        return
    numbers = (Column(name, justify="right") for name in ("precision", "frequency"))
    table = Table(
        "front | tags | rear | positions", *numbers, Column("example", overflow="fold"), box=box.SIMPLE_HEAD
    )
    for rule in rules:
        table.add_row(plain(rule), f"{rule.precision:.2f}", f"{rule.frequency:,}", plain(rule.example))
    console.print(table)
