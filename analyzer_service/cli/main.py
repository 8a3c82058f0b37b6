"""The `bokhap` command: finds a subcommand's module and turns errors into exit codes."""

import importlib
import io
import logging
import sys
from importlib.metadata import version
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from analyzer_service.errors import BokhapError

COMMANDS = (
    "demo",
    "analyze",
    "search",
    "evaluate",
    "serve",
    "setup",
    "index",
    "status",
    "reindex",
    "train",
    "rules",
    "segment",
    "space",
    "pairs",
)


class LazyCommands(TyperGroup):
    """Imports only the command that runs, so that `analyze` does not wait for the engine clients."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            return None
        single = typer.Typer(add_completion=False, rich_markup_mode=None)
        single.command(cmd_name)(importlib.import_module(f"analyzer_service.cli.{cmd_name}").command)
        return typer.main.get_command(single)


app = typer.Typer(
    cls=LazyCommands,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"bokhap {version('bokhap')}")
        raise typer.Exit


@app.callback()
def _bokhap(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Korean compound-noun analysis for Elasticsearch and OpenSearch."""


def _send_warnings_to_stderr() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("bokhap: %(message)s"))
    logging.getLogger("analyzer_service").addHandler(handler)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Korean must survive an ASCII locale, and a lone surrogate must not end the run.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    _send_warnings_to_stderr()
    try:
        app(prog_name="bokhap")
    except BokhapError as error:
        print(f"bokhap: {error}", file=sys.stderr)
        sys.exit(error.exit_code)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"bokhap: {place}{error.strerror or error}", file=sys.stderr)
        sys.exit(2 if error.filename else 1)
