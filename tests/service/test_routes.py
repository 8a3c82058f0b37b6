import json
import unicodedata
from importlib.metadata import version

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzer_service import Stream
from analyzer_service.analysis.analyzer import IS_COMPILED
from analyzer_service.engine.search.dsl import plugin_free_query
from analyzer_service.service.wire import encode_streams
from tests.service.client import TOKEN, Client, decode_streams

TEXTS = [
    "정보를 검색하는 시스템",
    "",
    " \n",
    "😀 품질\x00관리 \ud83d 정보",
    unicodedata.normalize("NFD", "품질 관리"),
    '"정보" \\ <b>검색</b>',
]
WITH_ROLES = "/v1/streams?format=BKH2"
BEARER = {"Authorization": f"Bearer {TOKEN}"}


def test_the_binary_form_is_the_documented_one(analyzer):
    assert encode_streams(analyzer, ["빵," + " " * 254 + "b"]) == b"BKH1" + bytes.fromhex(
        "01000000"
        "02000000 05000000 ebb9b50a62 00000000 00010000 01000000 01010000"
        "00000000 00000000"
        "01000000 01000000 62 00010000 01010000"
    )


def test_only_the_second_form_has_roles_and_alternatives(analyzer):
    analyzer = analyzer.with_profile("components")
    assert encode_streams(analyzer, ["a-bc"], with_roles=True) == b"BKH2" + bytes.fromhex(
        "01000000 03000000 08000000 6162630a610a6263" + "00000000" * 3 + "04000000" * 3 + "000101"
    ) + bytes(16)
    assert decode_streams(encode_streams(analyzer, ["a-bc"]))[0].components == Stream(["abc"], [0], [4])


def test_the_search_side_gives_what_a_query_searches_for(client, analyzer):
    text = "정보 검색이란 무엇인가"
    answer = client.post("/v1/analyze", {"texts": [text], "side": "search"})
    assert answer.json == {"results": [analyzer.analyze(text).as_query().to_dict()]}
    refused = client.post("/v1/analyze", {"texts": [text], "side": "query"})
    assert (refused.status, refused.message) == (400, "side must be index or search, not 'query'")


def test_a_batch_gives_the_analyzers_terms_in_both_forms(client, analyzer):
    expected = [analyzer.analyze(text) for text in TEXTS]
    assert expected[3].components.terms == ["품질", "관리", "정보"]
    assert decode_streams(client.post(WITH_ROLES, {"texts": TEXTS}).data, b"BKH2") == expected
    assert client.post("/v1/analyze", {"texts": TEXTS}).json == {
        "results": [one.to_dict() for one in expected]
    }


@settings(max_examples=40)
@given(st.lists(st.text(st.characters() | st.sampled_from("정보검색을 ")), max_size=3))
def test_any_text_survives_the_wire(plain_sidecar, analyzer, texts):
    texts = json.loads(json.dumps(texts))  # JSON joins two surrogates that happen to be a pair
    client = Client(plain_sidecar)
    answer = client.post(WITH_ROLES, {"texts": texts})
    client.close()
    assert decode_streams(answer.data, b"BKH2") == [analyzer.analyze(text) for text in texts]


def test_a_long_answer_is_sent_as_it_is_made(client, analyzer):
    texts = ["품질 관리. " * 15_000, "정보"]
    answer = client.post("/v1/analyze", {"texts": texts})
    assert answer.headers["Transfer-Encoding"] == "chunked"
    assert answer.json["results"] == [analyzer.analyze(text).to_dict() for text in texts]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_body_may_come_in_chunks_that_cut_characters(client, analyzer, encoding):
    data = '{"texts": ["정보 검색"]}'.encode(encoding)
    chunks = (data[start : start + 2] for start in range(0, len(data), 2))
    assert decode_streams(client.post(WITH_ROLES, chunks).data, b"BKH2") == [analyzer.analyze("정보 검색")]


def test_a_request_may_name_another_profile(client, analyzer):
    for profile, expected in (("components", []), (None, ["정보검색"])):
        answer = client.post("/v1/streams", {"texts": ["정보 검색"], "profile": profile})
        assert decode_streams(answer.data)[0].compounds.terms == expected
        assert answer.headers["X-Bokhap-Fingerprint"] == analyzer.fingerprint


def test_no_texts_is_the_cheap_way_to_ask_for_the_fingerprint(client, analyzer):
    answer = client.post("/v1/streams", {"texts": []})
    assert (answer.data, answer.headers["X-Bokhap-Fingerprint"]) == (b"BKH1\0\0\0\0", analyzer.fingerprint)


def test_health_says_what_the_sidecar_analyses_with(client, analyzer):
    answer = client.get("/health")
    assert answer.headers["X-Bokhap-Fingerprint"] == analyzer.fingerprint
    assert answer.json == {
        "status": "ok",
        "version": version("bokhap"),
        "compiled": IS_COMPILED,
        "profile": "default",
        "fingerprint": analyzer.fingerprint,
        "fingerprints": analyzer.fingerprints,
        "dictionary_error": None,
    }


def test_one_connection_serves_answers_and_refusals(client):
    client.get("/health")
    connection = client.sock
    for path, body, status in (("/v1/streams", b"{", 400), ("/nowhere", b"x" * 200_000, 404)):
        assert client.post(path, body).status == status
        assert client.post("/v1/streams", {"texts": ["정보"]}).status == 200
    assert client.sock is connection


def test_the_query_route_gives_a_search_body(client, analyzer):
    query = "정보 검색 NOT 품질"
    assert client.post("/v1/query", {"query": query}).json == {"query": plugin_free_query(analyzer, query)}
    assert "본문" in client.post("/v1/query", {"query": query, "field": "본문"}).data.decode()


@pytest.mark.parametrize(
    "path", ["/v1/streams", "/v1/analyze", "/v1/query", "/v1/playground/search", "/%2Fv1/analyze"]
)
@pytest.mark.parametrize("given", [None, "Bearer wrong", f"Basic {TOKEN}", "Bearer \xe9", "Bearer"])
def test_without_the_token_nothing_is_analysed(connect, guarded_sidecar, path, given):
    answer = connect(guarded_sidecar).post(path, {"texts": ["정보"]}, given and {"Authorization": given})
    assert answer.refusal == (401, "unauthorized")
    assert answer.headers["WWW-Authenticate"] == "Bearer"


def test_the_token_opens_the_routes_and_is_never_shown(connect, guarded_sidecar):
    client = connect(guarded_sidecar)
    assert client.post("/v1/streams", {"texts": ["정보"]}, BEARER).status == 200
    for path in ("/", "/health", "/metrics", "/openapi.json"):
        answer = client.get(path)
        assert answer.status == 200
        assert TOKEN.encode() not in answer.data
    assert TOKEN not in guarded_sidecar.log()
