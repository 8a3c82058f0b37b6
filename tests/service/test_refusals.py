import itertools
import socket

import pytest

from analyzer_service.limits import (
    MAX_BATCH_TEXTS,
    MAX_QUERY_CHARACTERS,
    MAX_REQUEST_BYTES,
    MAX_TEXT_CHARACTERS,
)
from analyzer_service.service.refusals import refusal_for

both_routes = pytest.mark.parametrize("path", ["/v1/streams", "/v1/analyze"])

BAD_BODIES = {
    "empty": (b"", 400, "invalid_json", "empty"),
    "cut short": (b'{"texts": ["', 400, "invalid_json", "line 1 column 12"),
    "cp949": ('{"texts": ["정보"]}'.encode("cp949"), 400, "invalid_json", "not UTF-8"),
    "deep": (b"[" * 100_000, 400, "invalid_json", "nested"),
    "endless number": (b"1" * 100_000, 400, "invalid_json", "not JSON"),
    "array": (b"[]", 400, "invalid_request", "must be a JSON object, not an array"),
    "no texts": ({}, 400, "invalid_request", "texts is missing"),
    "misspelt": ({"text": "정보"}, 400, "invalid_request", "unknown field 'text'"),
    "surrogate field": ({"\ud800": 1}, 400, "invalid_request", "unknown field"),
    "one string": ({"texts": "정보"}, 400, "invalid_request", "an array of strings, not a string"),
    "null item": ({"texts": ["정보", None]}, 400, "invalid_request", "texts[1] must be a string, not null"),
    "profile type": ({"texts": [], "profile": []}, 400, "invalid_request", "profile must be a string"),
    "profile name": ({"texts": [], "profile": "nori"}, 400, "unknown_profile", "learned-a"),
    "unfed": ({"texts": [], "profile": "learned-d"}, 400, "profile_needs_collection", "--docs"),
    "many": ({"texts": [""] * (MAX_BATCH_TEXTS + 1)}, 413, "limit_exceeded", f"{MAX_BATCH_TEXTS:,}"),
    "long": ({"texts": ["", " " * (MAX_TEXT_CHARACTERS + 1)]}, 413, "limit_exceeded", "texts[1]"),
}


@both_routes
@pytest.mark.parametrize(("body", "status", "code", "cause"), BAD_BODIES.values(), ids=BAD_BODIES)
def test_a_bad_body_is_refused_with_its_cause(client, path, body, status, code, cause):
    answer = client.post(path, body)
    assert answer.refusal == (status, code)
    assert cause in answer.message
    assert answer.headers["X-Bokhap-Fingerprint"]


@pytest.mark.parametrize(
    ("path", "body", "status", "cause"),
    [
        ("/v1/query", {"query": "정보 AND"}, 400, "operand is missing"),
        ("/v1/query", {"query": 3}, 400, "must be a string"),
        ("/v1/query", {"query": "정보", "field": ""}, 400, "field"),
        ("/v1/query", {"query": "가" * (MAX_QUERY_CHARACTERS + 1)}, 413, "limit"),
        ("/v1/playground/search", {"query": "정보", "p": 0.5}, 400, "at least 1"),
        ("/v1/playground/search", {"query": "정보", "p": True}, 400, "number"),
        ("/v1/playground/search", {"query": "정보", "p": float("nan")}, 400, "at least 1"),
        ("/v1/playground/search", {"query": "정보", "p": -(10**400)}, 400, "at least 1"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_bad_query_is_refused_with_its_cause(client, path, body, status, cause):
    answer = client.post(path, body)
    assert (answer.status, cause in answer.message) == (status, True)


def test_input_right_at_the_limits_is_taken(client):
    assert client.post("/v1/streams", {"texts": [""] * MAX_BATCH_TEXTS}).status == 200
    assert client.post("/v1/streams", b'{"texts": []}'.ljust(MAX_REQUEST_BYTES)).status == 200


@both_routes
def test_a_body_past_the_limit_is_refused_before_it_is_sent(client, path):
    client.begin_post(path, "Content-Length", MAX_REQUEST_BYTES + 1)
    assert client.answer().refusal == (413, "limit_exceeded")


@pytest.mark.parametrize("in_chunks", [False, True])
def test_a_client_that_sends_all_of_such_a_body_still_hears_why(client, in_chunks):
    chunks = itertools.repeat(b" " * (MAX_REQUEST_BYTES // 32), 48)
    assert client.post("/v1/streams", chunks if in_chunks else b"".join(chunks)).status == 413


@pytest.mark.parametrize(
    ("header", "value", "sent"), [("Content-Length", 99, b"{}"), ("Transfer-Encoding", "chunked", b"zz\r\n")]
)
def test_a_broken_body_is_named(client, header, value, sent):
    client.begin_post("/v1/streams", header, value)
    client.send(sent)
    client.sock.shutdown(socket.SHUT_WR)
    assert client.answer().refusal == (400, "broken_body")


def test_a_compressed_body_is_named(client):
    answer = client.post("/v1/analyze", b"\x1f\x8b", {"Content-Encoding": "gzip"})
    assert answer.refusal == (415, "unsupported_encoding")


@both_routes
def test_a_wrong_method_is_told_the_right_one(client, path):
    answer = client.get(path)
    assert answer.refusal == (405, "method_not_allowed")
    assert "POST" in answer.headers["Allow"]


def test_unknown_paths_are_json_and_share_one_metric(client):
    before = client.metric("bokhap_requests_total", route="other", status="404")
    for path in ("/v2/analyze", "/static/nothing.js", "/%ff%00"):
        assert client.get(path).refusal == (404, "not_found")
    assert client.metric("bokhap_requests_total", route="other", status="404") == before + 3


def test_an_unforeseen_failure_goes_to_the_log_and_not_to_the_client(caplog):
    refusal = refusal_for(KeyError("inner detail"))
    assert (refusal.status, refusal.code) == (500, "internal_error")
    assert "inner detail" in caplog.text
    assert "inner detail" not in refusal.message
