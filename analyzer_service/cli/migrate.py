"""`bokhap migrate`"""

from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.table import Table

from analyzer_service.cli.engine_options import ConnectionsOption, DropOption, EngineOption, RetryOption
from analyzer_service.cli.engine_output import print_changes, print_switch
from analyzer_service.cli.terminal import console, plain, progress
from analyzer_service.engine.connection.client import connect
from analyzer_service.engine.connection.retrying import DEFAULT_RETRY_SECONDS
from analyzer_service.engine.migration.comparison import (
    Comparer,
    Outcome,
    Query,
    read_queries,
    render_comparison,
    worst_first,
)
from analyzer_service.engine.migration.migrate import Plan, plan_migration, plan_undo, roll_over
from analyzer_service.engine.migration.rebuilding import Job, Rebuilder
from analyzer_service.engine.migration.templates import change_template, restore_template
from analyzer_service.engine.rewriting.findings import stop_at_obstacles
from analyzer_service.errors import InputError

_QUERIES_SHOWN, _IDS_SHOWN = 20, 3


def command(
    url: EngineOption,
    index: Annotated[
        str,
        typer.Option(metavar="NAME", help="An index, an alias, a data stream, or patterns between commas."),
    ],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print each change and make none.")] = False,
    queries: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Texts or search bodies to try on the old and the new index."),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write their differences as HTML too.")
    ] = None,
    no_switch: Annotated[
        bool, typer.Option("--no-switch", help="Build the new index, and stop there.")
    ] = False,
    undo: Annotated[
        bool, typer.Option("--undo", help="Go back to Nori, with the writes made since.")
    ] = False,
    compounds_field: Annotated[
        str | None, typer.Option(metavar="NAME", help="Add a keyword field of compounds, and its pipeline.")
    ] = None,
    dropped: DropOption = None,
    retry_for: RetryOption = DEFAULT_RETRY_SECONDS,
    connections: ConnectionsOption = 2,
) -> None:
    """Move an index and its templates from Nori to bokhap, and keep the old index.

    Only Nori's parts change, inside your own analyzers. Searches go on throughout, and no acknowledged write
    is lost. If it is killed, run it again.
    """
    if undo and (queries or no_switch or compounds_field or dropped):
        raise InputError("--undo takes none of --queries, --no-switch, --compounds-field and --drop")
    if report and not queries:
        raise InputError("--report shows what --queries finds: give both")
    asked = read_queries(queries) if queries else []
    if report and queries and report.exists() and report.samefile(queries):
        raise InputError("--report would overwrite the queries", report)
    if report and (report.is_dir() or not report.parent.is_dir()):
        raise InputError("--report must name a file in a folder that exists", report)
    with connect(url) as engine:
        plan = (
            plan_undo(engine, index)
            if undo
            else plan_migration(engine, index, compounds_field, dropped or ())
        )
        for findings in plan.findings:
            print_changes(findings.subject, findings.changes)
        stop_at_obstacles(*plan.findings)
        if dry_run:
            _print_steps(plan)
            return
        rebuilder = Rebuilder(engine, progress, retry_for, connections)
        _carry_out(plan, rebuilder, asked, report, switch=not no_switch)
    if plan.is_empty():
        print(f"Nothing of {index} is left to {'undo' if undo else 'move'}.")
    elif no_switch:
        print("Nothing was switched. Without --no-switch, the command copies afresh and then switches.")
    elif plan.jobs and not undo:
        kept = ", ".join(job.names.kept for job in plan.jobs)
        print(f"Before you uninstall Nori, delete {kept}. Until then, --undo goes back.")
    for each in plan.untouched if undo else ():
        if each.layout:
            print(f"{each.name} stays with bokhap: it never had Nori, so there is nothing to go back to.")
    if plan.staying:
        staying = ", ".join(plan.staying)
        print(f"A data stream is not copied, so these need Nori until they are deleted: {staying}.")


def _print_steps(plan: Plan) -> None:
    for job in plan.jobs:
        print(f"Would copy {job.old.name} into {job.names.new}, and keep it as {job.names.kept}.")
    for template in (*(each.template for each in plan.templates), *plan.originals):
        print(f"Would replace {template}.")
    for data_stream in plan.rollovers:
        print(f"Would roll {data_stream} over; its present indices stay as they are.")
    print("Nothing was changed." if not plan.is_empty() else "There is nothing to change.")


def _carry_out(
    plan: Plan, rebuilder: Rebuilder, queries: list[Query], report: Path | None, *, switch: bool
) -> None:
    engine = rebuilder.engine
    comparers = {job.old.name: Comparer(engine, job.old, queries) for job in plan.jobs if queries}
    outcomes: dict[str, list[Outcome]] = {}

    def approve(job: Job) -> bool:
        if queries:
            outcomes[job.old.name] = comparers[job.old.name].compare(job.names.new)
            _print_outcomes(job.old.name, outcomes[job.old.name])
        if report:
            report.write_text(render_comparison(outcomes), encoding="utf-8", errors="replace")
        return switch

    for index in plan.untouched:
        rebuilder.finish(index)
    for job in plan.jobs:
        rebuilt = rebuilder.rebuild(job, approve)
        if rebuilt.switched:
            print_switch(rebuilt)
        else:
            print(f"{job.names.new} is a hidden copy to try queries on. Documents: {rebuilt.documents:,}.")
    if queries and not plan.jobs:
        print("No index was copied, so the queries were not run.")
    if not switch:
        return
    for change in plan.templates:
        change_template(engine, change)
        print(f"Replaced {change.template}.")
    for original in plan.originals:
        restore_template(engine, original)
        print(f"Put {original} back.")
    for data_stream in plan.rollovers:
        print(f"Rolled {data_stream} over to {roll_over(engine, data_stream)}.")


def _print_outcomes(index: str, outcomes: list[Outcome]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    table.add_column("query", overflow="fold")
    for heading in ("Nori", "bokhap", "lost", "gained", "moved"):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_column("first lost ids", overflow="fold")
    for each in worst_first(outcomes)[:_QUERIES_SHOWN]:
        counts = (each.before, each.after, len(each.lost), len(each.gained), len(each.moved))
        lost = ", ".join(hit.id for hit in each.lost[:_IDS_SHOWN])
        table.add_row(plain(each.query), *(f"{count:,}" for count in counts), plain(lost))
    console.print(table)
    losing, gaining = sum(bool(each.lost) for each in outcomes), sum(bool(each.gained) for each in outcomes)
    print(
        f"Queries on {index}: {len(outcomes):,}. With lost hits: {losing:,}. With gained hits: {gaining:,}."
    )
