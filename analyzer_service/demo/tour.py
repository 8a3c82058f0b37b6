"""What `bokhap demo` prints. Every term, hit and score in it is computed as it runs."""

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from analyzer_service import Analyzer
from analyzer_service.demo import DOCUMENTS
from analyzer_service.inputs.documents import read_documents
from analyzer_service.retrieval.hits import Hit, Span
from analyzer_service.retrieval.ranking import Ranking
from analyzer_service.retrieval.searcher import Searcher

SPELLINGS = ("정보검색", "정보 검색", "정보의 검색", "정보를 검색하는", "정보검색 시스템")
CONTESTED_QUERY = "도시 교통 요금"

Marker = Callable[[str, Sequence[Span], int], Text]

_NEXT_STEPS = """\
Next:
  bokhap serve                     the playground, at http://127.0.0.1:8750/
  bokhap analyze "품질을 관리하는 부서"
  bokhap search QUERY --docs PATH  your documents: JSON Lines, CSV or a folder"""


def _table(*columns: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in columns:
        table.add_column(column, overflow="fold")
    return table


def _terms(analyzer: Analyzer) -> Table:
    table = _table("spelling", "components", "compounds", "bigrams")
    for spelling in SPELLINGS:
        table.add_row(spelling, *(" ".join(stream.terms) for stream in analyzer.analyze(spelling)))
    return table


def _ranks_by_spelling(searcher: Searcher, written_so: Sequence[str]) -> Table:
    headings = (
        "\n".join([*spelling.split(), key]) for spelling, key in zip(SPELLINGS, written_so, strict=True)
    )
    table = _table("query", *headings)
    for spelling in SPELLINGS:
        ranks = {hit.id: str(rank) for rank, hit in enumerate(searcher.search(spelling, Ranking()), 1)}
        table.add_row(spelling, *(ranks.get(each, "-") for each in written_so))
    return table


def _hits(hits: Sequence[Hit], marked: Marker) -> Table:
    table = _table("", "id", "score", "text")
    for rank, hit in enumerate(hits, 1):
        table.add_row(str(rank), hit.id, f"{hit.score:.2f}", marked(hit.text, hit.text_spans, 28))
    return table


def _side_by_side(searcher: Searcher, marked: Marker) -> Table:
    table = _table("", "BM25", "score", "p-norm, p = 2", "score")
    columns = [
        [(marked(hit.title, hit.title_spans, 28), f"{hit.score:.3f}") for hit in hits]
        for hits in (searcher.search(CONTESTED_QUERY, Ranking(name), 6) for name in ("bm25", "pnorm"))
    ]
    for rank, (bm25, pnorm) in enumerate(zip_longest(*columns, fillvalue=(Text(), "")), 1):
        table.add_row(str(rank), *bm25, *pnorm)
    return table


def tour(analyzer: Analyzer, marked: Marker) -> Iterator[RenderableType]:
    """The sections in turn. `marked` shows a text with its matches, in so many characters."""
    documents = list(read_documents(DOCUMENTS))
    searcher = Searcher(documents, analyzer)
    written_so = [next(each.id for each in documents if spelling in each.text) for spelling in SPELLINGS]
    sections = {
        "Korean writes one concept (information retrieval) in many ways. Their terms:": _terms(
            searcher.analyzer
        ),
        f"Searching {len(documents)} model-written documents for {SPELLINGS[0]}:": _hits(
            searcher.search(SPELLINGS[0], Ranking(), len(SPELLINGS) + 1), marked
        ),
        "Each spelling as the query, and where it ranks the document of each spelling:": _ranks_by_spelling(
            searcher, written_so
        ),
        f"The two rankings for {CONTESTED_QUERY} (city transport fares):": _side_by_side(searcher, marked),
    }
    for number, (heading, table) in enumerate(sections.items(), 1):
        yield from (Text(f"{number}. {heading}\n", "bold"), table, "")
    yield _NEXT_STEPS
