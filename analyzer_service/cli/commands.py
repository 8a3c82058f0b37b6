"""The subcommands. Only the one that runs is imported, so that none waits for another's libraries."""

import ast
import importlib
import logging
from collections import Counter
from difflib import get_close_matches
from importlib.resources import files
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

log = logging.getLogger(__name__)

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
    "migrate",
    "train",
    "rules",
    "segment",
    "space",
    "pairs",
)


class LazyCommands(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        """A name and a summary, which is all that help and completion list."""
        return TyperCommand(cmd_name, short_help=_summary(cmd_name)) if cmd_name in COMMANDS else None

    def resolve_command(self, ctx: Any, args: list[str]) -> tuple[str | None, Any, list[str]]:
        name, *rest = args
        if name in COMMANDS:
            return name, load_command(name), rest
        if not ctx.resilient_parsing and (close := get_close_matches(name.lower(), COMMANDS, 1)):
            ctx.fail(f"No such command {name!r}. Did you mean {close[0]!r}?")
        return super().resolve_command(ctx, args)


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """The last of a repeated option wins, as is usual, but no file is dropped in silence."""
        if not ctx.resilient_parsing:
            given = Counter(self.make_parser(ctx).parse_args(list(args))[2])
            for option, times in given.items():
                if times > 1 and not option.multiple and option.metavar in ("FILE", "PATH", "DIR"):
                    log.warning("%s was given %d times, and only the last is used", option.opts[0], times)
        return super().parse_args(ctx, args)


def load_command(name: str) -> Any:
    single = typer.Typer(add_completion=False, rich_markup_mode=None)
    single.command(name, cls=_Command)(importlib.import_module(f"{__package__}.{name}").command)
    return typer.main.get_command(single)


def _summary(name: str) -> str:
    """The first paragraph of the command's help, read from its source without running its imports."""
    module = ast.parse(files(__package__).joinpath(f"{name}.py").read_text("utf-8"))
    [command] = (each for each in module.body if isinstance(each, ast.FunctionDef) and each.name == "command")
    return (ast.get_docstring(command) or "").partition("\n\n")[0]
