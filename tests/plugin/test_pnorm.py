"""The `pnorm` query and the `bokhap` similarity on real nodes."""

import math
import random

import pytest

from analyzer_service.inputs.documents import Document
from analyzer_service.limits import MAX_QUERY_CHARACTERS, MAX_QUERY_DEPTH
from analyzer_service.retrieval.query import QuerySyntaxError, parse_query
from analyzer_service.retrieval.ranking import Ranking
from analyzer_service.retrieval.searcher import Searcher
from tests.nodes import unique_index_name
from tests.plugin.indices import WEIGHTED_FIELDS, create, field_of, fill, pnorm, scores, search

pytestmark = pytest.mark.engine

DFS = "search_type=dfs_query_then_fetch"

# N is 4. 정보 is in one document, so its q is ln 4 and its d is 0.5 + 0.5 tf/max_tf.
# 검색 and 품질 are in two, and have half of both.
FOUR = {"a": "정보. 검색. 검색", "b": "검색. 품질", "c": "품질", "d": "관리"}
BY_HAND = [
    ("정보 검색", 2, {"a": 1 - math.sqrt((4 * 0.25**2 + 0.5**2) / 5), "b": 1 - math.sqrt((4 + 0.5**2) / 5)}),
    ("정보 검색", 1, {"a": (2 * 0.75 + 0.5) / 3, "b": 0.5 / 3}),
    ("정보 검색", "inf", {"a": 0.75}),
    ("정보 OR 검색", 2, {"a": math.sqrt((4 * 0.75**2 + 0.5**2) / 5), "b": math.sqrt(0.5**2 / 5)}),
    ("검색 AND NOT 품질", 2, {"a": 1 - math.sqrt(0.5**2 / 2), "b": 0.5}),
    ("NOT 관리", 2, {"a": 1, "b": 1, "c": 1}),
    ("정보 바나나", 2, {"a": 0.75}),
    ("바나나", 2, {}),
]

NOUNS = ["정보", "검색", "품질", "관리", "도시", "교통", "시스템", "계획", "자료", "사진", "압축", "은행"]


def random_text(chance, most):
    words = chance.choices(NOUNS, [1 / rank for rank in range(1, 13)], k=chance.randint(1, most))
    return "".join(word + chance.choice(["", " ", " ", "의 ", ". "]) for word in words)


def random_query(chance, depth):
    if depth == 0:
        return random_text(chance, 3) if chance.random() < 0.9 else "바나나"
    operator = chance.choice(["AND", "OR", "AND NOT", "OR NOT", "NOT"])
    return f"({random_query(chance, depth - 1)} {operator} {random_query(chance, chance.randrange(depth))})"


@pytest.fixture(scope="module")
def texts():
    chance = random.Random(7)
    return {str(n): random_text(chance, 12) for n in range(40)} | {"empty": ""}


@pytest.fixture(scope="module")
def embedded(texts, analyzer):
    return Searcher([Document(identifier, "", text) for identifier, text in texts.items()], analyzer)


@pytest.fixture(scope="module", params=[1, 3], ids=["one shard", "three shards"])
def indices(request, node, texts):
    """The four documents and the random ones, and the parameter that makes their statistics whole."""
    for name in unique_index_name(node, "test"):
        for suffix, documents in (("four", FOUR), ("random", texts)):
            create(node, f"{name}-{suffix}", settings={"number_of_shards": request.param})
            fill(node, f"{name}-{suffix}", documents)
        yield f"{name}-four", f"{name}-random", DFS if request.param > 1 else ""


@pytest.fixture(scope="module")
def varied(node, module_index):
    """The four documents in fields of every kind."""
    properties = {
        "offsets": field_of("components", index_options="offsets"),
        "vectors": field_of("components", term_vector="with_positions_offsets"),
        "plain": field_of("components", similarity="BM25"),
        "no_norms": field_of("components", norms=False),
        "keyword": {"type": "keyword"},
    }
    create(node, module_index, properties=properties)
    fill(node, module_index, {key: dict.fromkeys(["text", *properties], text) for key, text in FOUR.items()})
    return module_index


def reason(node, index, query):
    status, answer = node.send("POST", f"{index}/_search", {"query": query})
    assert status == 400, answer
    return answer["error"]["root_cause"][0]["reason"]


def test_scores_are_the_hand_computed_ones(node, indices):
    four, _, parameters = indices
    for query, p, expected in BY_HAND:
        assert scores(node, four, pnorm(query, p=p), parameters) == pytest.approx(expected, abs=1e-6), query


def test_scores_are_the_embedded_ones(node, indices, embedded):
    _, index, parameters = indices
    chance = random.Random(11)
    found = 0
    for _ in range(60):
        query, p = random_query(chance, chance.randrange(4)), chance.choice([1, 1.5, 2, 2, 5, 300, math.inf])
        expected = {hit.id: hit.score for hit in embedded.search(query, Ranking("pnorm", p), 100)}
        got = scores(node, index, pnorm(query, WEIGHTED_FIELDS, p=str(p)), parameters)
        # A score too small to tell from 0 may be a hit on one side alone.
        for identifier in expected.keys() | got.keys():
            assert got.get(identifier, 0) == pytest.approx(expected.get(identifier, 0), abs=1e-5), (query, p)
        found += len(got)
    assert found > 500


def test_explain_shows_the_score_and_what_went_into_it(node, indices):
    four, _, parameters = indices
    hit = search(node, four, pnorm("정보 검색", boost=3), parameters, explain=True)["a"]
    assert hit["_explanation"]["value"] == hit["_score"] == pytest.approx(3 * BY_HAND[0][2]["a"])

    def leaves(explanation):
        below = [leaf for detail in explanation["details"] for leaf in leaves(detail)]
        return below or [(explanation["description"], explanation["value"])]

    first, second = (
        [("tf", 1), ("max_tf", 2), ("N", 4), ("df", 1)],
        [("tf", 2), ("max_tf", 2), ("N", 4), ("df", 2)],
    )
    assert leaves(hit["_explanation"]) == [("boost", 3), *first, *second]


def test_it_works_inside_bool(node, varied):
    query, expected = pnorm("정보 검색", _name="ours"), BY_HAND[0][2]
    only_b = {"ids": {"values": ["b"]}}
    assert scores(node, varied, {"bool": {"must": query, "filter": only_b}}) == pytest.approx(
        {"b": expected["b"]}
    )
    assert search(node, varied, {"bool": {"filter": query}})["a"]["matched_queries"] == ["ours"]
    assert search(node, varied, {"bool": {"must_not": query}}).keys() == {"c", "d"}


@pytest.mark.parametrize("field", ["text", "offsets", "vectors"])
@pytest.mark.parametrize("same_field", [True, False])
def test_highlighting_marks_the_wanted_terms_only(node, varied, field, same_field):
    highlight = {"fields": {field: {"number_of_fragments": 0}}, "require_field_match": same_field}
    query = pnorm("검색 AND NOT 품질", [field if same_field else "text"])
    assert search(node, varied, query, highlight=highlight)["b"]["highlight"][field] == [
        "<em>검색</em>. 품질"
    ]


def test_the_similarity_scores_as_the_engines_bm25(node, varied):
    ours, theirs = (scores(node, varied, {"match": {field: "정보 검색 품질"}}) for field in ("text", "plain"))
    assert ours == theirs
    assert len(ours) == 3


@pytest.mark.parametrize("field", ["plain", "no_norms", "keyword"])
def test_a_field_without_max_tf_is_an_error(node, varied, field):
    assert f"field [{field}] must be a text field with norms" in reason(node, varied, pnorm("정보", [field]))


def test_a_field_that_the_index_lacks_has_no_terms(node, varied):
    assert scores(node, varied, pnorm("정보", ["text", "absent"])) == {"a": 0.75}


@pytest.mark.parametrize(
    "query", ["😀 AND", "정보 OR (검색", "정보) OR 검색", "OR 정보", "정보\u3000AND\u00a0()"]
)
def test_a_syntax_error_reads_as_the_embedded_one(node, varied, query):
    with pytest.raises(QuerySyntaxError) as embedded_error:
        parse_query(query)
    assert reason(node, varied, pnorm(query)) == f"[pnorm] {embedded_error.value}"


def test_the_limits_are_the_stated_ones(node, varied):
    assert scores(node, varied, pnorm("NOT " * MAX_QUERY_DEPTH + "정보")) == {"a": 0.75}
    assert f"limit of {MAX_QUERY_DEPTH}" in reason(
        node, varied, pnorm("NOT " * (MAX_QUERY_DEPTH + 1) + "정보")
    )
    many_terms = " ".join(map(str, range(3000)))[: MAX_QUERY_CHARACTERS - 3] + " 정보"
    assert scores(node, varied, pnorm(many_terms)) == {"a": 0.75}
    assert f"{MAX_QUERY_CHARACTERS:,}" in reason(node, varied, pnorm(many_terms + " "))
