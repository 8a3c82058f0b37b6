"""The `bokhap` command: its own options, warnings on standard error, and errors as exit codes."""

import io
import logging
import sys
from typing import Annotated

import typer

from analyzer_service.cli.commands import LazyCommands
from analyzer_service.errors import BokhapError

app = typer.Typer(
    cls=LazyCommands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"bokhap {version('bokhap')}")
        raise typer.Exit


@app.callback()
def _bokhap(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Korean compound-noun analysis for Elasticsearch and OpenSearch."""


class _StandardError(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # Looked up each time: a progress bar replaces the stream, to keep messages above itself.
        try:
            print(self.format(record), file=sys.stderr, flush=True)
        except OSError:
            self.handleError(record)


def _send_warnings_to_stderr() -> None:
    said: set[str] = set()

    def is_news(record: logging.LogRecord) -> bool:
        """A file that is read several times gets its remarks once."""
        if not record.name.startswith("analyzer_service.inputs"):
            return True
        new = record.getMessage() not in said
        said.add(record.getMessage())
        return new

    handler = _StandardError()
    handler.addFilter(is_news)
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
