"""BM25 (Robertson et al. 1994) as Lucene computes it, summed over the streams."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from analyzer_service.retrieval.index import Flags, Floats, Index, TermLists
from analyzer_service.retrieval.query import And, Not, Query, Text

K1 = 1.2
B = 0.75


def inverse_document_frequency(document_frequency: Floats, documents: int) -> Floats:
    return np.log1p((documents - document_frequency + 0.5) / (document_frequency + 0.5))


def saturation(frequency: Floats, relative_length: Floats) -> Floats:
    return frequency / (frequency + K1 * (1 - B + B * relative_length))


class Matches(NamedTuple):
    scores: Floats  # of every document
    found: Flags


class Bm25:
    def __init__(self, index: Index) -> None:
        self._index = index
        postings = index.frequencies
        self._idf = np.zeros(postings.shape[0])
        values = np.zeros(postings.nnz)
        for stream in index.streams:
            # As in Lucene, a stream's statistics leave out the documents that have no term in it.
            if documents := int(np.count_nonzero(stream.lengths)):
                frequencies = index.document_frequencies[stream.rows]
                self._idf[stream.rows] = inverse_document_frequency(frequencies, documents)
                relative = stream.lengths / (stream.total_length / documents)
                columns = postings.indices[stream.postings]
                values[stream.postings] = saturation(postings.data[stream.postings], relative[columns])
        self._saturations = index.with_values(values)

    def free_text(self, terms: TermLists, weights: Sequence[float]) -> Matches:
        rows, query_weights = self._index.look_up(terms, weights)
        scores = self._saturations[rows].T @ (query_weights * self._idf[rows])
        return Matches(scores, scores > 0)

    def strict(
        self, query: Query, terms_of: Callable[[str], TermLists], weights: Sequence[float]
    ) -> Matches | None:
        """Operators as must, should and must_not. A clause without terms is None, and left out."""
        if isinstance(query, Text):
            terms = terms_of(query.text)
            if not terms[0]:
                return None
            found = self._index.having_all(terms[0])
            return Matches(self.free_text(terms, weights).scores * found, found)
        if isinstance(query, Not):
            excluded = self.strict(query.child, terms_of, weights)
            return excluded and Matches(np.zeros(len(self._index)), ~excluded.found)
        combine = np.logical_and if isinstance(query, And) else np.logical_or
        total = None
        for child in query.children:
            if part := self.strict(child, terms_of, weights):
                total = (
                    Matches(total.scores + part.scores, combine(total.found, part.found)) if total else part
                )
        return total and Matches(total.scores * total.found, total.found)
