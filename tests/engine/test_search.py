import os
import signal

import pytest

from analyzer_service import Analyzer, InputError
from analyzer_service.engine.connection.client import connect
from analyzer_service.engine.indexing.scratch import scratch_index
from analyzer_service.engine.search.ranked import rank_many, search
from analyzer_service.inputs.documents import Document, read_documents
from analyzer_service.retrieval.ranking import Ranking
from analyzer_service.retrieval.searcher import Searcher
from tests.engine.samples import QUERIES, bulk, everything_in, found

pytestmark = pytest.mark.engine


@pytest.fixture(scope="module")
def embedded(documents_file, analyzer):
    return Searcher(read_documents(documents_file), analyzer)


def relative(scores):
    """Some engines multiply BM25 by k1 + 1, which changes no order."""
    best = max(scores.values(), default=0) or 1
    return {name: score / best for name, score in scores.items()}


def assert_same_hits(got, expected, query):
    scores = [relative({hit.id: hit.score for hit in hits}) for hits in (got, expected)]
    assert scores[0] == pytest.approx(scores[1], abs=1e-5), query
    shown = [{hit.id: hit._replace(score=0) for hit in hits} for hits in (got, expected)]
    assert shown[0] == shown[1], query


def test_an_engine_ranks_and_marks_as_the_embedded_index(cli, node, index_name, documents_file, embedded):
    cli("index", documents_file, "--engine", node.url, "--index", index_name)
    with connect(node.url) as engine:
        for ranking in (Ranking("bm25"), Ranking("pnorm"), Ranking("pnorm", float("inf"))):
            for query in QUERIES:
                got = search(engine, index_name, query, ranking, size=20)
                assert_same_hits(got, embedded.search(query, ranking, 20), (query, ranking))


def test_without_the_plugin_the_ranking_is_the_plugins(
    cli, node, index_name, plain_node, plain_index, documents_file, analyzer
):
    cli("index", documents_file, "--engine", node.url, "--index", index_name)
    cli("index", documents_file, "--engine", plain_node.url, "--index", plain_index, "--no-plugin")
    with connect(node.url) as with_plugin, connect(plain_node.url) as without:
        for query in QUERIES:
            got = search(without, plain_index, query, Ranking(), size=20, analyzer=analyzer)
            assert_same_hits(got, search(with_plugin, index_name, query, Ranking(), size=20), query)


def test_marks_hold_in_awkward_text(node, cli, index_name, documents_file):
    cli("index", documents_file, "--engine", node.url, "--index", index_name)
    bulk(node, index_name, [{"_id": "odd", "text": ["  <b>😀</b> &amp; 바다\n", "하늘", "구름\x00 바다 "]}])
    with connect(node.url) as engine:
        (hit,) = search(engine, index_name, "바다", Ranking())
    assert [hit.text[start:end] for start, end in hit.text_spans] == ["바다", "바다"]


def test_what_cannot_be_searched_is_named(cli, node, index_name):
    command = ("search", "정보", "--engine", node.url, "--index", index_name)
    assert f"there is no index '{index_name}'" in cli(*command, code=2).err
    bulk(node, index_name, [{"_id": "1", "text": "정보"}])
    assert f"--existing {index_name}" in cli(*command, code=2).err


def test_a_scratch_index_takes_the_profile_and_leaves_nothing(node, documents_file, analyzer):
    before = everything_in(node)
    components = analyzer.with_profile("components")
    expected = Searcher(read_documents(documents_file), components)
    with (
        connect(node.url) as engine,
        scratch_index(engine, read_documents(documents_file), components) as name,
    ):
        assert found(node, name, {"match": {"text.compound": "정보검색"}}) == set()
        for ranking in (Ranking("bm25"), Ranking("pnorm")):
            ranked = rank_many(engine, name, ["정보검색", "품질 NOT (관리", "?!"] * 20, ranking, 20)
            for query, got in zip(["정보검색", "품질 not (관리", "?!"] * 20, ranked, strict=True):
                scores = {hit.id: hit.score for hit in expected.search(query, ranking, 20)}
                assert relative(got) == pytest.approx(relative(scores), abs=1e-5)
    assert everything_in(node) == before


def test_a_scratch_index_is_removed_after_sigterm(node, analyzer):
    def documents():
        yield from (Document(str(number), "", f"정보 {number}") for number in range(600))
        os.kill(os.getpid(), signal.SIGTERM)

    before = everything_in(node)
    with connect(node.url) as engine, pytest.raises(KeyboardInterrupt):
        scratch_index(engine, documents(), analyzer).__enter__()
    assert everything_in(node) == before


def test_a_scratch_index_refuses_an_analysis_that_is_not_the_sidecars(shared_node, tmp_path, analyzer):
    (tmp_path / "words.txt").write_text("뮤렐리아\n", encoding="utf-8")
    refused = {
        "another model, user dictionary": Analyzer(user_dictionary=tmp_path / "words.txt"),
        "learned-d counts": analyzer.with_profile("learned-d"),
    }
    with connect(shared_node("opensearch-2").url) as engine:
        for cause, other in refused.items():
            with pytest.raises(InputError, match=cause):
                scratch_index(engine, [], other).__enter__()
