"""From bokhap's query syntax to the engines' query DSL. Nothing here talks to an engine."""

from __future__ import annotations

import math
from collections.abc import Callable, Container
from typing import TYPE_CHECKING

from analyzer_service.analysis.streams import STREAM_NAMES, STREAM_WEIGHTS
from analyzer_service.engine.layout.fields import ALL_FIELD, check_field_name, stream_fields
from analyzer_service.engine.resources import Json
from analyzer_service.retrieval.query import And, Not, Query, Text, parse_query

if TYPE_CHECKING:
    from analyzer_service import Analyzer

# For a text: the clause that scores it, and the one that needs all its components (None if it has none).
_TextClauses = Callable[[str], tuple[Json, Json | None]]


def plugin_free_query(analyzer: Analyzer, query: str, field: str | None = None) -> Json:
    """The BM25 query for an index made with `--no-plugin`: over one of its fields, or all as one text."""
    if field not in (None, ALL_FIELD):
        check_field_name(str(field))
    return analysed_bm25(analyzer, parse_query(query), field or ALL_FIELD)


def analysed_bm25(analyzer: Analyzer, query: Query, field: str) -> Json:
    fields = stream_fields(field, plugin=False)

    def clauses(text: str) -> tuple[Json, Json | None]:
        streams = zip(STREAM_NAMES, analyzer.analyze(text), strict=True)
        terms = {name: " ".join(stream.terms) for name, stream in streams if stream}
        matches = [
            {"match": {fields[name]: {"query": joined, "boost": STREAM_WEIGHTS[name]}}}
            for name, joined in terms.items()
        ]
        scored: Json = {"bool": {"should": matches}} if matches else {"match_none": {}}
        if "components" not in terms:
            return scored, None
        return scored, _all_terms(fields["components"], terms["components"])

    return _bm25(query, clauses)


def plugin_bm25(query: Query, field: str, without_terms: Container[str] = ()) -> Json:
    """`without_terms` holds the operands that analyse to nothing, which the syntax leaves out."""

    def clauses(text: str) -> tuple[Json, Json | None]:
        scored = {"multi_match": {"query": text, "type": "most_fields", "fields": _weighted(field)}}
        return scored, None if text in without_terms else _all_terms(field, text)

    return _bm25(query, clauses)


def plugin_pnorm(query: str, field: str, p: float) -> Json:
    return {"pnorm": {"query": query, "fields": _weighted(field), "p": "inf" if math.isinf(p) else p}}


def has_no_terms(text: str, field: str) -> Json:
    """Matches every document if the text analyses to nothing, and none otherwise."""
    matches = [{"match": {field: {"query": text, "zero_terms_query": each}}} for each in ("all", "none")]
    return {"bool": {"filter": matches[0], "must_not": matches[1]}}


def operands(query: Query) -> list[str]:
    if isinstance(query, Text):
        return [query.text]
    children = (query.child,) if isinstance(query, Not) else query.children
    return [text for child in children for text in operands(child)]


def _weighted(field: str) -> list[str]:
    return [f"{name}^{STREAM_WEIGHTS[each]}" for each, name in stream_fields(field, plugin=True).items()]


def _all_terms(field: str, text: str) -> Json:
    return {"match": {field: {"query": text, "operator": "and"}}}


def _bm25(query: Query, clauses: _TextClauses) -> Json:
    if isinstance(query, Text):
        return clauses(query.text)[0]
    return _strict(query, clauses) or {"match_none": {}}


def _strict(query: Query, clauses: _TextClauses) -> Json | None:
    if isinstance(query, Text):
        scored, required = clauses(query.text)
        return required and {"bool": {"filter": required, "should": scored}}
    if isinstance(query, Not):
        excluded = _strict(query.child, clauses)
        return excluded and {"bool": {"must_not": excluded}}
    children = [clause for child in query.children if (clause := _strict(child, clauses))]
    return {"bool": {"must" if isinstance(query, And) else "should": children}} if children else None
