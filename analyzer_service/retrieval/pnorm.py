"""The p-norm model (Salton, Fox and Wu 1983) with atn.ntc weights."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from analyzer_service.retrieval.index import Flags, Floats, Index, TermLists
from analyzer_service.retrieval.query import And, Not, Query, Text

# From here on a p-norm and the maximum agree to more digits than an engine's score has.
_NEARLY_INFINITE = 1e9
# A difference from 1 that is smaller than this has lost too many digits to take a root of.
_CANCELLED = 1e-6
_DENSE_CELLS = 1 << 20


def inverse_document_frequency(document_frequency: Floats, documents: int) -> Floats:
    """Stays above 0 for a term that every document has, so that a tiny collection still finds things."""
    return np.log(documents / np.minimum(document_frequency, documents - 0.5))


def document_weight(frequency: Floats, max_frequency: Floats, idf: Floats, documents: int) -> Floats:
    weight = (0.5 + 0.5 * frequency / max_frequency) * idf / math.log(max(documents, 2))
    return np.minimum(weight, 1.0)


def norm(values: Floats, p: float) -> Floats:
    """(Σ vᵖ)^(1/p) down the first axis, scaled by the largest value so that no p overflows."""
    largest: Floats = values.max(axis=0)
    if math.isinf(p):
        return largest
    result: Floats = largest * ((values / np.where(largest > 0, largest, 1)) ** p).sum(axis=0) ** (1 / p)
    return result


class Clause(NamedTuple):
    scores: Floats  # of every document, candidate or not
    candidates: Flags
    weight: float


class PNorm:
    def __init__(self, index: Index) -> None:
        self._index = index
        postings = index.frequencies
        self._idf = inverse_document_frequency(index.document_frequencies, len(index))
        values = np.repeat(self._idf, np.diff(postings.indptr))
        for stream in index.streams:
            part = stream.postings
            largest = stream.max_frequencies[postings.indices[part]]
            values[part] = document_weight(postings.data[part], largest, values[part], len(index))
        self._document_weights = index.with_values(values)

    def free_text(self, terms: TermLists, weights: Sequence[float], p: float) -> Clause | None:
        """The AND of a text's terms. None stands for a clause without known terms, which is left out."""
        rows, query_weights = self._index.look_up(terms, weights)
        if not len(rows):
            return None
        p = _effective(p)
        query_weights *= self._idf[rows]
        weight = float(norm(query_weights, p))
        postings = self._document_weights[rows]
        candidates = np.zeros(len(self._index), np.bool_)
        candidates[postings.indices] = True
        return Clause(_and_of_terms(postings, query_weights / weight, p), candidates, weight)

    def nested(
        self, query: Query, terms_of: Callable[[str], TermLists], weights: Sequence[float], p: float
    ) -> Clause | None:
        if isinstance(query, Text):
            return self.free_text(terms_of(query.text), weights, p)
        if isinstance(query, Not):
            child = self.nested(query.child, terms_of, weights, p)
            return child and Clause(1 - child.scores, np.ones_like(child.candidates), child.weight)
        clauses = (
            (self.nested(each, terms_of, weights, p), isinstance(each, Not)) for each in query.children
        )
        return _combine(clauses, isinstance(query, And), _effective(p))


def _effective(p: float) -> float:
    return math.inf if p > _NEARLY_INFINITE else p


def _and_of_terms(postings: Any, query_weights: Floats, p: float) -> Floats:
    """1 − ‖q(1 − d)‖ for query weights of norm 1, from the postings alone wherever that is exact."""
    documents = postings.shape[1]
    if math.isinf(p):
        scores = np.zeros(documents)
        # Only a document with the heaviest term can score above 0.
        inexact = postings[[query_weights.argmax()]].indices
    else:
        # Σ qᵖ(1 − d)ᵖ is 1 less what the document's own terms take away from it.
        shares = np.repeat(query_weights**p, np.diff(postings.indptr)) * (1 - (1 - postings.data) ** p)
        taken = np.bincount(postings.indices, shares, documents)
        scores = -np.expm1(np.log1p(-np.minimum(taken, 1 - _CANCELLED)) / p)
        inexact = np.flatnonzero(taken >= 1 - _CANCELLED)
    step = max(1, _DENSE_CELLS // len(query_weights))
    for start in range(0, len(inexact), step):
        columns = inexact[start : start + step]
        distances = query_weights[:, None] * (1 - postings[:, columns].toarray())
        scores[columns] = np.maximum(1 - norm(distances, p), 0)
    return scores


def _combine(children: Iterable[tuple[Clause | None, bool]], conjunction: bool, p: float) -> Clause | None:
    """Folds in one child at a time, so that memory does not grow with their number."""
    total = candidates = None
    weight = np.zeros(1)
    for child, negated in children:
        if child is None:
            continue
        weighted = child.weight * (1 - child.scores if conjunction else child.scores)
        total = weighted if total is None else norm(np.stack([total, weighted]), p)
        weight = norm(np.stack([weight, [child.weight]]), p)
        if not (conjunction and negated):
            candidates = child.candidates if candidates is None else candidates | child.candidates
    if total is None:
        return None
    mean = np.minimum(total / weight, 1)
    if candidates is None:
        candidates = np.ones(len(total), np.bool_)
    return Clause(1 - mean if conjunction else mean, candidates, float(weight[0]))
