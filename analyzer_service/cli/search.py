"""`bokhap search`"""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.table import Table
from rich.text import Text

from analyzer_service.cli.document_options import (
    FORMATS,
    IdColumnOption,
    TextColumnsOption,
    TitleColumnOption,
    column_options,
)
from analyzer_service.cli.options import FormatOption, ModelOption, OutputFormat, UserDictionaryOption
from analyzer_service.cli.terminal import console, error_console, plain, print_json, progress
from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import system_text
from analyzer_service.inputs.documents import read_documents
from analyzer_service.retrieval.highlight import snippet
from analyzer_service.retrieval.hits import Hit, Span
from analyzer_service.retrieval.query import parse_query
from analyzer_service.retrieval.ranking import DEFAULT_P, MAX_HITS, Ranking


def command(
    query: Annotated[
        str, typer.Argument(metavar="QUERY", help="Free text, or with AND, OR, NOT and parentheses.")
    ],
    docs: Annotated[
        list[Path] | None, typer.Option(metavar="PATH", help=f"Search with no server: {FORMATS}. Repeatable.")
    ] = None,
    engine: Annotated[
        str | None, typer.Option(metavar="URL", help="An Elasticsearch or OpenSearch node.")
    ] = None,
    index: Annotated[str | None, typer.Option(metavar="NAME", help="The index on that node.")] = None,
    ranking_name: Annotated[
        str, typer.Option("--ranking", metavar="bm25|pnorm", help="The ranking formula.")
    ] = "bm25",
    p: Annotated[
        float, typer.Option("--p", metavar="P", help="The p of p-norm: 1 or more, or inf.")
    ] = DEFAULT_P,
    size: Annotated[int, typer.Option(min=1, max=MAX_HITS, metavar="N", help="The most hits to show.")] = 10,
    id_column: IdColumnOption = None,
    title_column: TitleColumnOption = None,
    text_columns: TextColumnsOption = None,
    output_format: FormatOption = OutputFormat.TABLE,
    profile: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="default, components, manual, or learned-a to learned-h."),
    ] = None,
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
) -> None:
    """Search documents in a file, or an index on an engine."""
    from analyzer_service import Analyzer

    columns = column_options(id_column, title_column, text_columns, bool(docs))
    query, ranking = system_text(query), Ranking(ranking_name, p)
    if not query.strip():
        raise InputError("the query is empty")
    parse_query(query)  # a mistake is reported before the documents are indexed

    def analyzer() -> Analyzer:
        return Analyzer(profile or "default", model, user_dictionary)

    # Each way imports only what it needs: scipy and the engines' clients are slow to load.
    if docs and not engine and not index:
        from analyzer_service.retrieval.searcher import Searcher

        documents = progress(read_documents(docs, columns), "Reading")
        searcher = Searcher(documents, analyzer(), lambda items: progress(items, "Indexing"))
        hits = searcher.search(query, ranking, size)
    elif engine and index and not docs:
        from analyzer_service.engine.connection.client import connect
        from analyzer_service.engine.search.ranked import search

        chosen = analyzer() if profile or model or user_dictionary else None
        hits = search(connect(engine), index, query, ranking, size=size, analyzer=chosen)
    else:
        raise InputError("say what to search: either --docs PATH, or --engine URL and --index NAME")

    if not hits:
        error_console.print("No document matches.")
    elif output_format is OutputFormat.TABLE:
        console.print(_table(hits))
    else:
        for rank, hit in enumerate(hits, 1):
            print_json({**hit._asdict(), "rank": rank})


def marked(text: str, spans: Sequence[Span], width: int = 160) -> Text:
    """The best part of a text with its matches in colour, or in «guillemets» where there is no colour."""
    text, spans = snippet(text, spans, width)
    before, after = ("", "") if console.color_system else "«»"
    shown, position = Text(), 0
    for start, end in spans:
        shown += plain(text[position:start])
        shown += plain(before + text[start:end] + after, "bold red")
        position = end
    return shown + plain(text[position:])


def _table(hits: Sequence[Hit]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    table.add_column("#", justify="right", no_wrap=True)
    table.add_column("score", justify="right", no_wrap=True)
    table.add_column("id", overflow="fold", max_width=24)
    table.add_column("document", overflow="fold")
    for rank, hit in enumerate(hits, 1):
        title = marked(hit.title, hit.title_spans)
        title.stylize_before("bold")
        parts = filter(None, (title, marked(hit.text, hit.text_spans)))
        table.add_row(str(rank), f"{hit.score:.4f}", plain(hit.id), Text("\n").join(parts))
    return table
