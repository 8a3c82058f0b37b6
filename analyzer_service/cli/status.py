"""`bokhap status`"""

from typing import Annotated

import typer
from rich.text import Text

from analyzer_service.cli.engine_options import EngineOption
from analyzer_service.cli.options import FormatOption, ModelOption, OutputFormat, UserDictionaryOption
from analyzer_service.cli.terminal import console, plain, print_json
from analyzer_service.engine.indexing.client_terms import AnalyzerFiles
from analyzer_service.engine.status.checks import State
from analyzer_service.engine.status.survey import check_all

_STYLES = {State.OK: "green", State.WARNING: "yellow", State.DRIFTED: "bold yellow", State.FAILED: "bold red"}


def command(
    url: EngineOption,
    index: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="An index, alias or pattern, instead of all with bokhap."),
    ] = None,
    sidecars: Annotated[
        list[str] | None,
        typer.Option("--sidecar", metavar="URL", help="Also ask this sidecar directly. Repeatable."),
    ] = None,
    output_format: FormatOption = OutputFormat.TABLE,
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
) -> None:
    """Check engine, plugin, sidecar, pipeline, template and indices. Exits 1 on a failure or drift."""
    checks = check_all(url, index, sidecars or (), AnalyzerFiles(model, user_dictionary))
    for check in checks:
        if output_format is OutputFormat.JSONL:
            print_json(check._asdict())
            continue
        # Lines are not wrapped, so that a remedy can be copied and run.
        finding = plain(f"{check.part:9}{check.name}{': ' if check.name else ''}{check.detail}")
        console.print(Text.assemble((f"{check.state:8}", _STYLES[check.state]), finding), soft_wrap=True)
        if check.remedy:
            console.print(plain(f"{'':17}to mend: {check.remedy}"), soft_wrap=True)
    if any(check.needs_action for check in checks):
        raise typer.Exit(1)
