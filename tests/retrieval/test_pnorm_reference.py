"""The sparse p-norm against the formulas written out plainly in 60-digit decimals."""

from collections import Counter
from decimal import Context, Decimal, localcontext
from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzer_service.retrieval.index import Index
from analyzer_service.retrieval.query import And, Not, Or, Text
from analyzer_service.retrieval.ranker import Ranker
from analyzer_service.retrieval.ranking import Ranking

words = st.text("abcdef", max_size=6)
queries = st.recursive(
    words.map(Text),
    lambda inner: st.one_of(
        inner.map(Not), *(st.lists(inner, min_size=2, max_size=3).map(tuple).map(kind) for kind in (And, Or))
    ),
    max_leaves=5,
)


def norm(values, p):
    return max(values) if p == inf else sum(value**p for value in values) ** (1 / Decimal(p))


def term(letter, times, document, documents):
    total = Decimal(len(documents))
    frequency = sum(letter in each for each in documents)
    idf = (total / min(frequency, total - Decimal("0.5"))).ln()
    if letter not in document:
        return Decimal(0), times * idf, False
    relative = Decimal(document.count(letter)) / max(Counter(document).values())
    return (1 + relative) / 2 * idf / max(total, Decimal(2)).ln(), times * idf, True


def clause(query, document, documents, p):
    """Score, weight and whether the document is a candidate; None for a clause that is left out."""
    if isinstance(query, Not):
        child = clause(query.child, document, documents, p)
        return child and (1 - child[0], child[1], True)
    if isinstance(query, Text):
        known = Counter(letter for letter in query.text if letter in "".join(documents))
        children = leading = [term(letter, times, document, documents) for letter, times in known.items()]
    else:
        pairs = [(each, clause(each, document, documents, p)) for each in query.children]
        children = [child for _, child in pairs if child]
        leading = [
            child for each, child in pairs if child and not (isinstance(query, And) and isinstance(each, Not))
        ]
    if not children:
        return None
    weight = norm([q for _, q, _ in children], p)
    if isinstance(query, Or):
        score = norm([q * d for d, q, _ in children], p) / weight
    else:
        score = 1 - norm([q * (1 - d) for d, q, _ in children], p) / weight
    return score, weight, not leading or any(candidate for _, _, candidate in leading)


@settings(max_examples=200)
@given(st.lists(words, min_size=1, max_size=6), queries, st.sampled_from([1, 2, 5, 60, 2000, inf]))
def test_scores_equal_the_plain_formulas(documents, query, p):
    ranker = Ranker(Index((str(number), [text, [], []]) for number, text in enumerate(documents)))
    found = ranker.query(query, lambda text: [text, [], []], Ranking("pnorm", p), len(documents))
    for number, document in enumerate(documents):
        with localcontext(Context(prec=60)):
            score, _, candidate = clause(query, document, documents, p) or (0, 0, False)
        assert found.get(str(number), 0) == pytest.approx(float(score) if candidate else 0, abs=1e-9)
