from pathlib import Path
from typing import Annotated

import typer

from analyzer_service.cli.document_options import (
    IdColumnOption,
    TextColumnsOption,
    TitleColumnOption,
    column_options,
)
from analyzer_service.cli.options import ModelOption, ProfileOption, UserDictionaryOption
from analyzer_service.cli.terminal import progress
from analyzer_service.inputs.documents import read_documents


def command(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free port.")] = 8750,
    workers: Annotated[
        int | None, typer.Option(min=1, max=256, help="Processes. Default: one a core, at most 4.")
    ] = None,
    docs: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="PATH",
            help="Documents for the playground to search and learned-d to count in. Repeatable.",
        ),
    ] = None,
    id_column: IdColumnOption = None,
    title_column: TitleColumnOption = None,
    text_columns: TextColumnsOption = None,
    profile: ProfileOption = "default",
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
) -> None:
    """Run the sidecar that the plugin calls, with a playground page at /.

    With BOKHAP_TOKEN in the environment, every route under /v1/ needs it as a bearer token.
    """
    # `serve --help` must work where gunicorn does not (Windows).
    from analyzer_service import Analyzer
    from analyzer_service.service.server import default_workers, serve

    columns = column_options(id_column, title_column, text_columns, bool(docs))
    documents = progress(read_documents(docs, columns), "Reading") if docs else None
    analyzer, workers = Analyzer(profile, model, user_dictionary), workers or default_workers()
    serve(analyzer, documents, host, port, workers, lambda items: progress(items, "Indexing"))
