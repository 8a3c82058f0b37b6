"""Where a collection is indexed and searched: in memory, or on an engine."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, NamedTuple

from analyzer_service.analysis.streams import STREAM_NAMES
from analyzer_service.inputs.documents import Document
from analyzer_service.retrieval.index import query_terms
from analyzer_service.retrieval.ranker import Ranked, Ranker
from analyzer_service.retrieval.ranking import RANKING_NAMES, Ranking
from analyzer_service.retrieval.searcher import build_index

if TYPE_CHECKING:
    from analyzer_service import Analyzer


class Indexed(NamedTuple):
    index_terms: int  # distinct terms, summed over the streams
    rank: Callable[[Ranking, int], Iterable[Ranked]]  # each query's best documents, down to a depth


# Takes the documents, the queries and the analyzer. Queries are free text, whatever words they hold.
Backend = Callable[[Iterable[Document], Sequence[str], "Analyzer"], AbstractContextManager[Indexed]]


@contextmanager
def in_memory(documents: Iterable[Document], queries: Sequence[str], analyzer: Analyzer) -> Iterator[Indexed]:
    ranker = Ranker(build_index(documents, analyzer))
    analysed = [query_terms(analyzer.analyze(text)) for text in queries]
    yield Indexed(
        sum(ranker.index.term_counts.values()),
        lambda ranking, depth: (ranker.free_text(terms, ranking, depth) for terms in analysed),
    )


def on_engine(url: str) -> tuple[Backend, Sequence[str]]:
    """The backend, and the rankings that it has: p-norm needs the plugin."""
    # The engines' clients take a while to import, and most evaluations do without them.
    from analyzer_service.engine.connection.client import connect
    from analyzer_service.engine.indexing.scratch import scratch_index
    from analyzer_service.engine.search.ranked import rank_many

    engine = connect(url)

    @contextmanager
    def backend(
        documents: Iterable[Document], queries: Sequence[str], analyzer: Analyzer
    ) -> Iterator[Indexed]:
        vocabularies: list[set[str]] = [set() for _ in STREAM_NAMES]

        def counted() -> Iterator[Document]:
            """Engines do not tell how many distinct terms a field has."""
            for document in documents:
                for vocabulary, stream in zip(
                    vocabularies, analyzer.analyze(document.full_text), strict=True
                ):
                    vocabulary.update(stream.terms)
                yield document

        with scratch_index(engine, counted(), analyzer) as name:
            yield Indexed(
                sum(map(len, vocabularies)),
                lambda ranking, depth: rank_many(engine, name, queries, ranking, depth, analyzer=analyzer),
            )

    return backend, ["bm25"] if engine.nodes_without_plugin() else RANKING_NAMES
