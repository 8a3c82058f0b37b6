"""`bokhap reindex`"""

from typing import Annotated

import typer

from analyzer_service.cli.engine_options import (
    CompoundsFieldOption,
    ConnectionsOption,
    DropOption,
    EngineOption,
    FieldsOption,
    IndexOption,
    IndexProfileOption,
    RetryOption,
)
from analyzer_service.cli.engine_output import print_changes, print_switch
from analyzer_service.cli.options import ModelOption, UserDictionaryOption
from analyzer_service.cli.terminal import error_console, progress
from analyzer_service.engine.connection.client import connect
from analyzer_service.engine.connection.retrying import DEFAULT_RETRY_SECONDS
from analyzer_service.engine.indexing.client_terms import AnalyzerFiles
from analyzer_service.engine.migration.existing import Changes
from analyzer_service.engine.migration.rebuilding import Rebuilder
from analyzer_service.engine.migration.reindex import plan_reindex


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
    dropped: DropOption = None,
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
    retry_for: RetryOption = DEFAULT_RETRY_SECONDS,
    connections: ConnectionsOption = 2,
) -> None:
    """Rebuild an index with today's analysis, behind an alias, and keep the old one.

    Searches go on throughout. Writes go on during the copy and reach the new index too; they are refused
    only during the last step, which catches up with them.
    """
    changes = Changes(fields or (), compounds_field, profile, plugin, lean, dropped or ())
    files = AnalyzerFiles(model, user_dictionary)
    with connect(url) as engine:
        job, said = plan_reindex(engine, index, changes, files)
        print_changes(job.old.name, said, error_console)
        print_switch(Rebuilder(engine, progress, retry_for, connections).rebuild(job))
