"""`bokhap reindex`"""

from typing import Annotated

import typer

from analyzer_service.cli.engine_options import (
    CompoundsFieldOption,
    ConnectionsOption,
    EngineOption,
    FieldsOption,
    IndexOption,
    IndexProfileOption,
    RetryOption,
)
from analyzer_service.cli.options import ModelOption, UserDictionaryOption
from analyzer_service.cli.terminal import progress
from analyzer_service.engine.connection.client import connect
from analyzer_service.engine.connection.retrying import DEFAULT_RETRY_SECONDS
from analyzer_service.engine.indexing.client_terms import AnalyzerFiles
from analyzer_service.engine.migration.existing import Changes
from analyzer_service.engine.migration.reindex import reindex


def command(
    url: EngineOption,
    index: IndexOption,
    fields: FieldsOption = None,
    compounds_field: CompoundsFieldOption = None,
    plugin: Annotated[
        bool | None, typer.Option("--plugin/--no-plugin", help="Move the index onto the plugin, or off it.")
    ] = None,
    lean: Annotated[
        bool | None, typer.Option("--lean/--no-lean", help="Move the index to the lean layout, or back.")
    ] = None,
    profile: IndexProfileOption = None,
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
    retry_for: RetryOption = DEFAULT_RETRY_SECONDS,
    connections: ConnectionsOption = 2,
) -> None:
    """Rebuild an index with today's analysis, behind an alias, and keep the old one.

    Searches go on throughout. Writes go on during the copy and reach the new index too; they are refused
    only during the last step, which catches up with them.
    """
    changes = Changes(fields or (), compounds_field, profile, plugin, lean)
    files = AnalyzerFiles(model, user_dictionary)
    with connect(url) as engine:
        rebuilt = reindex(
            engine, index, changes, files, watch=progress, retry_for=retry_for, connections=connections
        )
    print(
        f"{index} is an alias of {rebuilt.new_index} now. Documents in both indices: {rebuilt.documents:,}."
    )
    print(f"The old index is kept as {rebuilt.old_index}, hidden and read-only, until you delete it.")
