"""`bokhap index`"""

import logging
from pathlib import Path
from typing import Annotated

import typer

from analyzer_service.cli.document_options import (
    FORMATS,
    IdColumnOption,
    TextColumnsOption,
    TitleColumnOption,
    column_options,
)
from analyzer_service.cli.engine_options import (
    ConnectionsOption,
    EngineOption,
    IndexOption,
    IndexProfileOption,
    NoPluginOption,
    RetryOption,
)
from analyzer_service.cli.options import ModelOption, UserDictionaryOption
from analyzer_service.cli.terminal import progress
from analyzer_service.engine.connection.client import connect
from analyzer_service.engine.connection.retrying import DEFAULT_RETRY_SECONDS
from analyzer_service.engine.indexing.client_terms import AnalyzerFiles
from analyzer_service.engine.indexing.documents import Indexing
from analyzer_service.errors import InputError

log = logging.getLogger(__name__)


def command(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help=f"{FORMATS}; - is standard input.")],
    url: EngineOption,
    index: IndexOption,
    id_column: IdColumnOption = None,
    title_column: TitleColumnOption = None,
    text_columns: TextColumnsOption = None,
    no_plugin: NoPluginOption = False,
    profile: IndexProfileOption = None,
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
    retry_for: RetryOption = DEFAULT_RETRY_SECONDS,
    connections: ConnectionsOption = 2,
) -> None:
    """Send documents to an index, making it if need be. Exits 2 if any was rejected."""
    columns = column_options(id_column, title_column, text_columns)
    with connect(url) as engine:
        indexing = Indexing(
            engine,
            index,
            AnalyzerFiles(model, user_dictionary),
            lambda rejection: log.warning("%s", rejection),
            no_plugin=no_plugin,
            profile=profile,
            retry_for=retry_for,
            connections=connections,
        )
        finished = False
        try:
            indexing.write(progress(indexing.read(paths, columns), "Indexing"))
            finished = True
        finally:
            if finished or indexing.written:
                rejected = f", rejected {indexing.rejected:,}" if indexing.rejected else ""
                stopped = "" if finished else ", and stopped early. Running it again makes no duplicates"
                noun = "document" if indexing.written == 1 else "documents"
                print(f"Indexed {indexing.written:,} {noun} into {index}{rejected}{stopped}.")
    if indexing.rejected:
        raise typer.Exit(InputError.exit_code)
