"""The playground page and the routes that feed it."""

import math
import threading
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from flask import Blueprint, Response, current_app, request

from analyzer_service import Analyzer, demo
from analyzer_service.errors import InputError
from analyzer_service.inputs.documents import Document, read_documents
from analyzer_service.limits import MAX_QUERY_CHARACTERS
from analyzer_service.retrieval.highlight import snippet
from analyzer_service.retrieval.hits import Hit, Span
from analyzer_service.retrieval.ranking import DEFAULT_P, RANKING_NAMES, Ranking
from analyzer_service.service.analyzers import Analyzers
from analyzer_service.service.bodies import Body
from analyzer_service.service.responses import json_response

if TYPE_CHECKING:
    from analyzer_service.retrieval.searcher import Searcher

MAX_DRAWN_CHARACTERS = 2_000
_HITS = 8

Watch = Callable[[Sequence[Document]], Iterable[Document]]  # shows the progress of indexing


class Collection:
    """What the page searches: the given documents, or the demo's."""

    def __init__(self, analyzer: Analyzer, documents: Sequence[Document] | None) -> None:
        self.is_demo = documents is None
        self._analyzer, self._documents = analyzer, documents
        self._indexed: tuple[str, Searcher] | None = None
        self._lock = threading.Lock()

    def searcher(self, watch: Watch = iter) -> "Searcher":
        """Indexes at the first call, and again when the user dictionary has changed."""
        # A sidecar whose page nobody opens does not load scipy.
        from analyzer_service.retrieval.searcher import Searcher

        with self._lock:
            fingerprint = self._analyzer.fingerprint
            if self._indexed is None or self._indexed[0] != fingerprint:
                documents = self._documents or read_documents(demo.DOCUMENTS)
                self._indexed = fingerprint, Searcher(documents, self._analyzer, watch)
            return self._indexed[1]


def _p(value: object) -> float:
    if value is None:
        return DEFAULT_P
    if value == "inf":
        return math.inf
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value) if abs(value) < 1e300 else math.inf * (1 if value > 0 else -1)
    raise InputError('p must be a number or "inf"')


def _excerpt(text: str, spans: Sequence[Span]) -> dict[str, Any]:
    text, spans = snippet(text, spans)
    return {"text": text, "spans": spans}


def _shown(hit: Hit) -> dict[str, Any]:
    title, text = _excerpt(hit.title, hit.title_spans), _excerpt(hit.text, hit.text_spans)
    return {"id": hit.id, "score": hit.score, "title": title, "snippet": text}


def playground(analyzers: Analyzers, collection: Collection) -> Blueprint:
    routes = Blueprint("playground", __name__)

    @routes.get("/")
    def page() -> Response:
        return current_app.send_static_file("index.html")

    @routes.get("/v1/playground/about")
    def about() -> Response:
        return json_response(
            {
                "version": version("bokhap"),
                "profile": analyzers.own.profile,
                "profiles": analyzers.usable_profiles,
                "fingerprint": analyzers.own.fingerprint,
                "demo": collection.is_demo,
            }
        )

    @routes.post("/v1/playground/analysis")
    def analysis() -> Response:
        body = Body(request.environ, ("text", "profile"))
        analyzer, text = analyzers.asked_for(body), body.string("text", MAX_DRAWN_CHARACTERS)
        candidates = [candidate._asdict() for candidate in analyzer.explain(text)]
        return json_response({"text": text, **analyzer.analyze(text).to_dict(), "candidates": candidates})

    @routes.post("/v1/playground/search")
    def search() -> Response:
        body = Body(request.environ, ("query", "p"))
        query = body.string("query", MAX_QUERY_CHARACTERS)
        rankings = [Ranking(name, _p(body.get("p"))) for name in RANKING_NAMES]
        searcher = collection.searcher()
        hits = {each.name: list(map(_shown, searcher.search(query, each, _HITS))) for each in rankings}
        return json_response({"query": query, **hits, "documents": len(searcher), "demo": collection.is_demo})

    return routes
