"""Options of every command that reads documents."""

from typing import Annotated

import typer

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import system_text
from analyzer_service.inputs.documents import ColumnOptions

FORMATS = "CSV, TSV, xlsx, JSON, Parquet, XML, TREC or a folder"

IdColumnOption = Annotated[
    str | None, typer.Option("--id-column", metavar="NAME", help="The documents' id; '' numbers the rows.")
]
TitleColumnOption = Annotated[
    str | None, typer.Option("--title-column", metavar="NAME", help="The documents' title; '' for none.")
]
TextColumnsOption = Annotated[
    list[str] | None,
    typer.Option("--text-column", metavar="NAME", help="A column to search, by name or number. Repeatable."),
]


def column_options(
    id_column: str | None,
    title_column: str | None,
    text_columns: list[str] | None,
    has_documents: bool = True,
) -> ColumnOptions:
    id_column, title_column = (name and system_text(name) for name in (id_column, title_column))
    options = ColumnOptions(id_column, title_column, tuple(map(system_text, text_columns or ())))
    if options != ColumnOptions() and not has_documents:
        raise InputError("--id-column, --title-column and --text-column go with --docs")
    return options
