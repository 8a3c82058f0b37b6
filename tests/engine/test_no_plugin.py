"""On a node that has no plugin. test_search.py holds its ranking to the plugin's."""

import pytest

from analyzer_service.analysis.streams import Analysis, Role, Stream
from analyzer_service.engine.connection.client import connect
from analyzer_service.engine.indexing.client_terms import with_terms
from analyzer_service.engine.indexing.scratch import scratch_index
from analyzer_service.engine.layout.fields import Layout
from analyzer_service.engine.search.dsl import plugin_free_query
from analyzer_service.engine.search.ranked import rank_many
from analyzer_service.inputs.documents import read_documents
from analyzer_service.retrieval.ranking import Ranking
from localnode.rest import send
from tests.engine.samples import SPELLINGS, bulk, found, hits, sources, write_documents

pytestmark = pytest.mark.engine


@pytest.fixture
def at(plain_node, plain_index):
    return ("--engine", plain_node.url, "--index", plain_index)


@pytest.fixture
def set_up(cli, plain_node, plain_index):
    yield lambda *options: cli(
        "setup", "--engine", plain_node.url, "--no-plugin", "--pattern", f"{plain_index}*", *options
    )
    plain_node.request("DELETE", "_index_template/bokhap-*")


def test_a_missing_plugin_is_named_with_both_ways_out(cli, plain_node, at, documents_file):
    for command in ("setup", *at[:2]), ("index", documents_file, *at), ("status", *at[:2]):
        said = str(cli(*command, code=1))
        assert f"bokhap-{plain_node.engine}.zip" in said
        assert "--no-plugin" in said


def test_the_sidecars_query_finds_what_search_finds(
    cli, plain_node, plain_index, at, set_up, documents_file, sidecar
):
    set_up()
    cli("index", documents_file, *at)
    expected = cli("search", "도시의 교통", *at, "--format", "jsonl").rows
    _, body = send("POST", f"{sidecar.url}/v1/query", {"query": "도시의 교통"})
    got = hits(plain_node, plain_index, body["query"])
    assert [(hit["_id"], hit["_score"]) for hit in got] == [(hit["id"], hit["score"]) for hit in expected]
    assert {hit["id"] for hit in expected} == {"title-only", "both"}
    _, body = send("POST", f"{sidecar.url}/v1/query", {"query": "도시", "field": "title"})
    assert found(plain_node, plain_index, body["query"]) == {"title-only"}
    assert found(plain_node, plain_index, {"term": {"compounds": "정보검색"}}) == set(SPELLINGS)
    assert "p-norm needs the plugin" in cli("search", "정보", *at, "--ranking", "pnorm", code=2).err


def test_one_field_of_another_name(cli, plain_node, plain_index, at, set_up, tmp_path, sidecar):
    set_up("--field", "body")
    documents = [{"id": "1", "body": "품질을 관리하는 부서"}, {"id": "2", "memo": "품질"}]
    assert (
        "none of the index's fields"
        in cli("index", write_documents(tmp_path / "a.jsonl", documents), *at, code=2).err
    )
    (tmp_path / "texts").mkdir()
    (tmp_path / "texts" / "3.txt").write_text("품질의 관리", encoding="cp949")
    cli("index", tmp_path / "texts", *at)
    stored = {name: source["body"] for name, source in sources(plain_node, plain_index).items()}
    assert stored == {"1": "품질을 관리하는 부서", "3": "품질의 관리"}
    _, body = send("POST", f"{sidecar.url}/v1/query", {"query": "품질관리"})
    assert found(plain_node, plain_index, body["query"]) == {"1", "3"}


def test_status_and_reindex_mend_drift_and_missing_terms(
    cli, plain_node, plain_index, at, set_up, documents_file, tmp_path
):
    set_up()
    cli("index", documents_file, *at)
    cli("status", *at)
    bulk(plain_node, plain_index, [{"_id": "raw", "text": "바다의 온도"}])
    assert "1 of 11 documents" in cli("status", *at, code=1).out

    (tmp_path / "words.txt").write_text("뮤렐리아\n", encoding="utf-8")
    words = ("--user-dictionary", tmp_path / "words.txt")
    assert "11 of 11 documents" in cli("status", *at, *words, code=1).out
    drifted = cli("search", "품질", *at, *words)
    assert "titled" in drifted.out
    assert "another model" in drifted.err

    cli("reindex", *at, *words)
    cli("status", *at, *words)
    assert [hit["id"] for hit in cli("search", "바다", *at, *words, "--format", "jsonl").rows] == ["raw"]


def test_a_scratch_index_needs_no_plugin_for_bm25(plain_node, documents_file, analyzer):
    with (
        connect(plain_node.url) as engine,
        scratch_index(engine, read_documents(documents_file), analyzer) as name,
    ):
        (ranked,) = rank_many(engine, name, ["정보의 검색"], Ranking(), 5, analyzer)
    assert set(ranked) == set(SPELLINGS)


def test_tables_without_ids_do_not_replace_each_other(cli, at, tmp_path):
    for name, answer in (("a.csv", "환불 안내"), ("b.csv", "환불 기간 안내"), ("c.csv", "전화 상담")):
        (tmp_path / name).write_text(f"질문,답변,text\n환불,{answer},메모\n", "cp949")
    options = (*at, "--no-plugin", "--title-column", "", "--text-column", "답변")
    cli("index", tmp_path / "a.csv", *options)
    cli("index", tmp_path / "b.csv", tmp_path / "c.csv", *options)
    assert [hit["id"] for hit in cli("search", "환불", *at, "--format", "jsonl").rows] == [
        "a.csv:1",
        "b.csv:1",
    ]


@pytest.mark.parametrize("kind", ["object", "nested"])
def test_an_array_of_objects_gets_terms_and_compounds(
    cli, plain_node, plain_index, at, set_up, tmp_path, kind
):
    documents = [{"id": "1", "items": [{"name": "정보의 검색"}, {"name": ["품질을 관리하는"]}, {"other": 1}]}]
    path = write_documents(tmp_path / "a.jsonl", documents)
    if kind == "object":
        set_up("--field", "items.name")
        cli("index", path, *at)
    else:
        items = {"type": "nested", "properties": {"name": {"type": "text"}}}
        plain_node.request("PUT", plain_index, {"mappings": {"properties": {"items": items}}})
        bulk(plain_node, plain_index, [{"_id": "1", "items": documents[0]["items"]}])
        set_up("--field", "items.name")
        cli("reindex", *at)
    assert set(sources(plain_node, plain_index)["1"]["compounds"]) >= {"정보검색", "품질관리"}
    assert [hit["id"] for hit in cli("search", "품질관리", *at, "--format", "jsonl").rows] == ["1"]


def test_documents_and_queries_get_the_tokens_of_their_roles(plain_node, plain_index, set_up):
    class Roles:
        """Gives the role that a word's first character says, whatever the model knows."""

        fingerprint = "roles"

        def analyze(self, text):
            words = text.split()
            marks = {"=": Role.ALTERNATIVE, "?": Role.WEAK, "~": Role.RANKING_ONLY}
            roles = bytes(marks.get(word[0], Role.PLAIN) for word in words)
            stream = Stream([word.lstrip("=?~") for word in words], [0] * len(words), [0] * len(words), roles)
            return Analysis(stream, stream, Stream())

    def finds(query):
        return found(plain_node, plain_index, plugin_free_query(Roles(), query)) == {"1"}

    set_up()
    source = with_terms({"text": "재킷 =자켓 가격 ?무엇 ~쌍"}, Layout(plugin=False), Roles())
    bulk(plain_node, plain_index, [{"_id": "1", **source}])
    assert "쌍" not in source["compounds"]
    assert found(
        plain_node, plain_index, {"match_phrase": {"bokhap_terms.text.components": "재킷 가격 무엇"}}
    )
    assert finds("자켓 AND 가격 ?어디 =값")
    assert not finds("바다 ?무엇 =재킷")
