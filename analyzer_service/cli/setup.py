"""`bokhap setup`"""

import json
import shlex
from typing import Annotated

import typer

from analyzer_service.cli.engine_options import (
    CompoundsFieldOption,
    EngineOption,
    FieldsOption,
    IndexProfileOption,
    NoPluginOption,
)
from analyzer_service.engine.connection.client import connect
from analyzer_service.engine.layout.bodies import DEFAULT_PATTERNS
from analyzer_service.engine.layout.fields import Layout
from analyzer_service.engine.layout.setup import install, setup_requests
from analyzer_service.engine.migration.existing import Changes, ExistingIndex


def command(
    url: EngineOption,
    fields: FieldsOption = None,
    patterns: Annotated[
        list[str] | None,
        typer.Option(
            "--pattern", metavar="PATTERN", help="Index names to serve, instead of bokhap-*. Repeatable."
        ),
    ] = None,
    compounds_field: CompoundsFieldOption = None,
    profile: IndexProfileOption = None,
    no_plugin: NoPluginOption = False,
    lean: Annotated[
        bool, typer.Option("--lean", help="Store only what ranking, phrases and the dashboard need.")
    ] = False,
    priority: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="The template's priority among those that match.")
    ] = None,
    kibana: Annotated[
        str | None, typer.Option(metavar="URL", help="Also import saved objects into Kibana or Dashboards.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print the requests and send none.")] = False,
    existing: Annotated[
        str | None,
        typer.Option(
            metavar="INDEX", help="Print this index's mapping with bokhap added, and change nothing."
        ),
    ] = None,
) -> None:
    """Install the ingest pipeline, and the template for indices named bokhap-*."""
    changes = Changes(fields or (), compounds_field, profile, False if no_plugin else None, lean or None)
    layout, served = changes.applied_to(Layout()), patterns or DEFAULT_PATTERNS
    if existing:
        _show_existing(url, existing, changes)
    elif dry_run:
        print(*setup_requests(layout, served, priority), sep="\n\n")
    else:
        with connect(url) as engine:
            for installed in install(engine, layout, served, priority):
                print(f"Installed the {installed} on {engine.name} at {engine.url}.")
        if kibana:
            from analyzer_service.engine.layout.kibana import import_saved_objects

            count = import_saved_objects(
                kibana,
                patterns=served,
                fields=layout.fields,
                compounds_field=layout.compounds_field,
                opensearch=engine.is_opensearch,
            )
            print(f"Imported {count} saved objects.")


def _show_existing(url: str, name: str, changes: Changes) -> None:
    with connect(url) as engine:
        index = ExistingIndex.read(engine, name)
    layout = changes.applied_to(index.layout or Layout())
    print(json.dumps(index.body_with(layout), ensure_ascii=False, indent=2))
    command = f"bokhap reindex --engine {engine.url} --index {shlex.quote(name)}{layout.setup_options()}"
    typer.echo(f"Nothing was changed. To rebuild the index with this mapping, run: {command}", err=True)
