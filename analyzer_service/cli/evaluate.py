"""`bokhap evaluate`"""

from collections.abc import Iterable, Sequence
from itertools import chain, product
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich import box
from rich.table import Table

from analyzer_service.cli.document_options import (
    IdColumnOption,
    TextColumnsOption,
    TitleColumnOption,
    column_options,
)
from analyzer_service.cli.options import FormatOption, ModelOption, OutputFormat, UserDictionaryOption
from analyzer_service.cli.terminal import console, error_console, plain, print_json, print_whole, progress
from analyzer_service.errors import InputError
from analyzer_service.evaluation import DEFAULT_DEPTH
from analyzer_service.inputs.documents.folders import document_files
from analyzer_service.retrieval.ranking import DEFAULT_P, MAX_HITS, RANKING_NAMES, Ranking

if TYPE_CHECKING:
    from analyzer_service.evaluation.results import Summary


def command(
    folders: Annotated[
        list[Path] | None,
        typer.Argument(metavar="COLLECTION", help="Folders in the BEIR layout, or with TREC files."),
    ] = None,
    profiles: Annotated[
        list[str] | None, typer.Option("--profile", metavar="P", help="May be repeated.  [default: default]")
    ] = None,
    ranking_names: Annotated[
        list[str] | None,
        typer.Option("--ranking", metavar="bm25|pnorm", help="May be repeated.  [default: both]"),
    ] = None,
    p: Annotated[
        float, typer.Option("--p", metavar="P", help="The p of p-norm: 1 or more, or inf.")
    ] = DEFAULT_P,
    depth: Annotated[
        int, typer.Option(min=10, max=MAX_HITS, metavar="N", help="Documents retrieved for each query.")
    ] = DEFAULT_DEPTH,
    baselines: Annotated[
        list[Path] | None,
        typer.Option("--baseline", metavar="RUN", help="A TREC run to compare with. May be repeated."),
    ] = None,
    engine: Annotated[
        str | None, typer.Option(metavar="URL", help="Search on this node, in a scratch index.")
    ] = None,
    runs: Annotated[Path | None, typer.Option(metavar="DIR", help="Write TREC runs here.")] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", dir_okay=False, help="Write an HTML report.")
    ] = None,
    docs: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="Documents, instead of the folder's. Repeatable."),
    ] = None,
    topics: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Queries, instead of the folder's.")
    ] = None,
    qrels: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Judgements, instead of the folder's.")
    ] = None,
    split: Annotated[
        str | None, typer.Option(metavar="NAME", help="Which file of qrels/.  [default: test]")
    ] = None,
    topic_field: Annotated[
        str, typer.Option(metavar="title|desc|narr", help="The query of a TREC topic.")
    ] = "title",
    drop_own_id: Annotated[
        bool | None,
        typer.Option(
            "--drop-own-id/--keep-own-id",
            help="A hit whose id is the query's own.  [default: dropped if the queries are in queries.*]",
        ),
    ] = None,
    id_column: IdColumnOption = None,
    title_column: TitleColumnOption = None,
    text_columns: TextColumnsOption = None,
    output_format: FormatOption = OutputFormat.TABLE,
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
) -> None:
    """Compare profiles and rankings on test collections."""
    # These load scipy and the tagger, which `--help` and completion should not wait for.
    from analyzer_service import Analyzer
    from analyzer_service.evaluation.backends import in_memory, on_engine
    from analyzer_service.evaluation.baselines import measure_baselines
    from analyzer_service.evaluation.collections import open_collection, with_distinct_names
    from analyzer_service.evaluation.experiment import P_SWEEP, Experiment
    from analyzer_service.evaluation.report import render_report
    from analyzer_service.evaluation.results import MEAN, summarize
    from analyzer_service.evaluation.significance import SIGNIFICANCE_LEVEL

    if len(folders or ()) > 1 and (docs or topics or qrels):
        raise InputError("--docs, --topics and --qrels go with one collection, not with several")
    backend, offered = on_engine(engine) if engine else (in_memory, RANKING_NAMES)
    rankings = [Ranking(name, p) for name in dict.fromkeys(ranking_names or offered)]
    if any(ranking.name not in offered for ranking in rankings):
        raise InputError("p-norm needs the plugin, which the engine lacks: use --ranking bm25")
    analyzer = Analyzer(model=model, user_dictionary=user_dictionary)
    analyzers = [analyzer.with_profile(name) for name in dict.fromkeys(profiles or ["default"])]
    sources: Sequence[Path | None] = folders or (None,)
    opened = [
        open_collection(
            folder,
            documents=docs,
            topics=topics,
            qrels=qrels,
            split=split,
            topic_field=topic_field,
            columns=column_options(id_column, title_column, text_columns),
            drop_own_id=drop_own_id,
            watch=lambda items: progress(items, "Reading"),
        )
        for folder in sources
    ]
    collections = with_distinct_names(opened, [MEAN] if len(opened) > 1 else [])
    baseline_scores = measure_baselines(baselines or [], collections, depth)
    sweep = sorted({*P_SWEEP, p}) if report and Ranking("pnorm", p) in rankings else []
    experiment = Experiment(analyzers, rankings, depth, backend, runs, sweep, progress)
    _refuse_to_overwrite(
        [report, *chain(*map(experiment.run_paths, collections))],
        [user_dictionary, *(baselines or ()), *chain(*(each.sources for each in collections))],
    )
    for folder in filter(None, (runs, report and report.parent)):
        folder.mkdir(parents=True, exist_ok=True)

    comparisons = []
    for collection in collections:
        comparisons.append(experiment.compare(collection, baseline_scores[collection.name]))
        _print(summarize(comparisons[-1:]), depth, output_format)
    if len(comparisons) > 1:
        _print(summarize(comparisons), depth, output_format)
    if output_format is OutputFormat.TABLE and len(comparisons[0].outcomes) > 1:
        console.print(
            f"* differs from the first row (paired t-test, {SIGNIFICANCE_LEVEL}); p is for nDCG@10",
            style="dim",
        )
    if report:
        settings = {"Index": "on an engine" if engine else "in memory", "p": f"{p:g}"}
        settings |= {f"Analysis of {each.profile}": each.fingerprint for each in analyzers}
        report.write_text(render_report(comparisons, depth, settings), "utf-8", "replace")
        error_console.print(plain(f"Wrote {report}"), soft_wrap=True)


def _refuse_to_overwrite(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """Compares the files themselves, so that a link or another spelling of a path is no way round."""
    if existing := [each for each in outputs if each and each.is_file()]:
        files = (Path(file.path) for each in inputs if each for file in document_files(each))
        for file, output in product(filter(Path.exists, files), existing):
            if output.samefile(file):
                raise InputError(
                    "it is one of the inputs, and would be overwritten; choose another name", output
                )


def _print(summary: "Summary", depth: int, output_format: OutputFormat) -> None:
    from analyzer_service.evaluation.measures import measure_titles

    if output_format is OutputFormat.JSONL:
        for record in summary.records(depth):
            print_json(record)
        return
    titles = measure_titles(depth)
    table = Table("system", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for title in titles.values():
        table.add_column(title)
    for title in ("terms", "p"):
        table.add_column(title, justify="right")
    for row in summary.rows:
        means = (f"{row.means[each]:.4f}{'*' if row.is_significant(each) else ''}" for each in titles)
        table.add_row(plain(row.system.label), *means, row.shown_index_terms, row.shown_p_value)
    console.print(plain(summary.name, "bold") + plain(f": {summary.extent}", "not bold"), soft_wrap=True)
    print_whole(table)
    console.print()
