"""Options that `setup`, `index`, `status`, `reindex` and `migrate` share."""

from typing import Annotated

import typer

EngineOption = Annotated[
    str,
    typer.Option("--engine", metavar="URL", help="An Elasticsearch or OpenSearch node.", show_default=False),
]
IndexOption = Annotated[str, typer.Option("--index", metavar="NAME", help="An index, or an alias of one.")]
FieldsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--field", metavar="NAME", help="A field to analyse, instead of title and text. Repeatable."
    ),
]
CompoundsFieldOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="The keyword field for a document's compounds, instead of `compounds`."
    ),
]
IndexProfileOption = Annotated[
    str | None,
    typer.Option("--profile", metavar="NAME", help="Tie the index to a profile, not the sidecar's own."),
]
NoPluginOption = Annotated[
    bool, typer.Option("--no-plugin", help="For a cluster without the plugin: the client writes the terms.")
]
RetryOption = Annotated[
    int, typer.Option(min=0, metavar="SECONDS", help="How long to wait out an outage before giving up.")
]
ConnectionsOption = Annotated[
    int, typer.Option(min=1, max=16, metavar="N", help="Bulk requests under way at one time.")
]
DropOption = Annotated[
    list[str] | None,
    typer.Option(
        "--drop", metavar="OPTION", help="Give up an option that bokhap has no equal of. Repeatable."
    ),
]
