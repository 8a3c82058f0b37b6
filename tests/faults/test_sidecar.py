"""One node, whose sidecar is killed, hung or replaced by something else while clients write and search."""

import contextlib
import itertools
import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from localnode import wait_until
from tests.faults.impostor import impostor
from tests.faults.load import OUTAGE, TOKEN, Load, analyse, assert_indexed, documents, has_modules
from tests.plugin.indices import bulk, create, fill, search, with_synonyms
from tests.support import bokhap

pytestmark = pytest.mark.engine

GARBAGE = [
    random.Random(1).randbytes(500),
    b"",
    b"HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nIt works!",
    b"HTTP/1.1 200 OK\r\nX-Bokhap-Fingerprint: 0\r\nContent-Length: 12\r\n\r\nBKH1\1\0\0\0\xff\xff\xff\x7f",
    b"HTTP/1.1 200 OK\r\nContent-Length: 4000000000\r\n\r\nBKH1",
    b"HTTP/1.1 400 Bad Request\r\nContent-Length: 0\r\n\r\n",
    b"HTTP/1.1 502 Bad Gateway\r\nContent-Length: 0\r\n\r\n",
]


@contextlib.contextmanager
def killed(sidecar):
    sidecar.kill()
    yield
    sidecar.start()


@contextlib.contextmanager
def hung(sidecar):
    sidecar.pause()
    try:
        yield
    finally:
        sidecar.resume()


@contextlib.contextmanager
def garbled(sidecar):
    answers = itertools.cycle(GARBAGE)
    with killed(sidecar), impostor(sidecar.port, lambda _: next(answers)):
        yield


@contextlib.contextmanager
def with_another_token(sidecar):
    with killed(sidecar):
        sidecar.env["BOKHAP_TOKEN"] = "another"
        try:
            sidecar.start()
            yield
        finally:
            sidecar.env["BOKHAP_TOKEN"] = TOKEN
            sidecar.kill()


def rejections(node):
    (stats,) = node.request("GET", "_nodes/stats/thread_pool")["nodes"].values()
    return sum(pool["rejected"] for pool in stats["thread_pool"].values())


@pytest.mark.parametrize("fault", [killed, hung, garbled])
def test_a_fault_is_a_retryable_error_and_loses_nothing(own_node, victim, name, fault):
    create(own_node, name)
    with Load(own_node, name) as load:
        load.await_all("ok")
        with fault(victim):
            load.await_all("failed")
        load.await_all("ok")
    load.assert_failures_were_outages_of(victim.url)
    assert_indexed(own_node, name, load.acknowledged)
    assert rejections(own_node) == 0


def test_a_hung_sidecar_does_not_hold_the_engines_threads(own_node, victim, name):
    create(own_node, name)
    fill(own_node, f"{name}-other", {"1": "plain words"})

    def ask(n):
        if n % 2:
            return bulk(own_node, name, documents([n]), "")[0]["error"]["reason"]
        return own_node.send("POST", f"{name}/_search", {"query": {"match": {"text": f"정보 {n}"}}})[1][
            "error"
        ]["reason"]

    with hung(victim), ThreadPoolExecutor(40) as clients:
        reasons = list(clients.map(ask, range(200)))
        fill(own_node, f"{name}-other", {"2": "more words"})
        assert len(search(own_node, f"{name}-other", {"match": {"text": "words"}})) == 2
    # Each thread waits for one time-out at most; after that nothing is sent.
    (info,) = own_node.request("GET", "_nodes/thread_pool")["nodes"].values()
    threads = info["thread_pool"]["search"]["size"] + info["thread_pool"]["write"]["size"]
    assert all(reason.startswith(OUTAGE) for reason in reasons)
    assert 0 < sum("gets no work" not in reason for reason in reasons) <= threads + 1
    assert rejections(own_node) == 0


def test_every_way_to_search_reports_the_outage(own_node, victim, name):
    create(own_node, name)
    fill(own_node, name, {"1": "정보"})
    match = {"query": {"match": {"text": "정보"}}}
    # Kibana's queries are lenient, which must not turn an outage into no hits.
    kibanas = [
        {kind: {"query": "정보", "lenient": True}}
        for kind in ("multi_match", "query_string", "simple_query_string")
    ]
    kibanas += [
        {kind: {"query": text, "lenient": True, "analyze_wildcard": True}}
        for kind in ("query_string", "simple_query_string")
        for text in ("정보*", '"정보 검색"')
    ]
    kibanas += [
        {"intervals": {"text": {"match": {"query": "정보"}}}},
        {"more_like_this": {"fields": ["text"], "like": "정보"}},
    ]
    by_term = {"query": {"term": {"text": "정보"}}}
    others = [
        by_term | {"highlight": {"fields": {"text": {}}}},
        {"aggs": {"found": {"filter": kibanas[3]}}},
        {"suggest": {"word": {"text": "정보", "term": {"field": "text"}}}},
    ]
    with killed(victim):
        statuses = [own_node.send("POST", f"{name}/{route}", match)[0] for route in ("_count", "_explain/1")]
        statuses += [own_node.send("POST", f"{name}/_search", {"query": query})[0] for query in kibanas]
        statuses += [own_node.send("POST", f"{name}/_search", body)[0] for body in others]
        statuses += [own_node.request("POST", f"{name}/_msearch", [{}, match])["responses"][0]["status"]]
        assert search(own_node, name, {"term": {"text": "정보"}}).keys() == {"1"}
    assert statuses == [503] * 15


def test_what_analyses_while_it_is_parsed_reports_the_outage(engine, own_node, victim, name):
    if not has_modules(engine):
        pytest.skip("this distribution has no such fields, and no synonym filter")
    properties = {
        "words": {"type": "token_count", "analyzer": "components"},
        "stored": {"type": "percolator"},
    }
    create(own_node, name, properties=properties)
    sources = {"1": {"words": "정보"}, "2": {"stored": {"match": {"text": "정보"}}}}
    settings = {"settings": {"analysis": with_synonyms("bokhap", synonyms=[f"정보, {name}"])}}
    inline = {"tokenizer": "bokhap", "filter": [{"type": "synonym", "synonyms": ["정보, 자료"]}], "text": "a"}
    with killed(victim):
        answers = [(item["status"], item) for item in bulk(own_node, name, sources)] + [
            own_node.send("PUT", f"{name}/_doc/1", sources["1"]),
            own_node.send("PUT", f"{name}-synonyms", settings),
            own_node.send("PUT", f"_index_template/{name}", {"index_patterns": ["x"], "template": settings}),
            own_node.send("POST", "_analyze", inline),
        ]
        assert own_node.send("PUT", f"{name}-wrong", {"settings": {"number_of_shards": 0}})[0] == 400
    assert [(status, answer["error"]["reason"][: len(OUTAGE)]) for status, answer in answers] == [
        (503, OUTAGE)
    ] * 6


def test_a_failed_update_keeps_the_old_document(own_node, victim, name):
    create(own_node, name)
    fill(own_node, name, {"1": "정보 검색"})
    with killed(victim):
        assert bulk(own_node, name, {"1": "품질 관리"})[0]["status"] == 503
    assert_indexed(own_node, name, {"1": "정보 검색"})


def test_bokhap_index_retries_through_every_fault_without_duplicates(own_node, victim, name, tmp_path):
    texts = documents(range(3000))
    path = tmp_path / "documents.jsonl"
    path.write_text("".join(json.dumps({"_id": key, "text": text}) + "\n" for key, text in texts.items()))
    create(own_node, name)

    def failed_writes():
        return own_node.request("GET", f"{name}/_stats/indexing")["_all"]["total"]["indexing"]["index_failed"]

    with ThreadPoolExecutor(1) as background:
        with hung(victim):
            indexing = background.submit(bokhap, "index", path, "--engine", own_node.url, "--index", name)
            wait_until(lambda: failed_writes() or indexing.done(), "a write to fail")
            victim.kill()
            victim.start().pause()
        with garbled(victim):
            before = failed_writes()
            wait_until(lambda: failed_writes() > before or indexing.done(), "a write to fail again")
        assert indexing.result().returncode == 0, indexing.result().stderr
    assert_indexed(own_node, name, texts)


def test_a_wrong_token_is_named_and_never_shown(own_node, victim):
    with with_another_token(victim):
        status, answer = analyse(own_node)
    assert status == 503
    assert "[bokhap.token]" in answer["error"]["reason"]
    settings = json.dumps(own_node.request("GET", "_nodes/settings"))
    defaults = json.dumps(own_node.request("GET", "_cluster/settings?include_defaults=true"))
    assert victim.url in settings
    assert TOKEN not in json.dumps(answer) + settings + defaults + own_node.log()


def test_the_next_request_after_a_saved_dictionary_has_its_terms(own_node, victim, name, dictionary):
    word = "정보검색"
    create(own_node, name)
    try:
        for number, (entries, terms) in enumerate([("", ["정보", "검색"]), (word, [word])] * 2):
            dictionary.write_text(entries, encoding="utf-8")
            fill(own_node, name, {"1": word}, f"refresh=true{'&pipeline=compounds' * (number > 1)}")
            assert [token["token"] for token in analyse(own_node, word)[1]["tokens"]] == terms
            hit = search(own_node, name, {"match": {"text": word}}, docvalue_fields=["text"])["1"]
            assert set(hit["fields"]["text"]) == set(terms)
    finally:
        dictionary.write_text("")
