"""On OpenSearch, since Elasticsearch's test distribution has no data streams."""

import uuid

import pytest

from tests.engine.samples import DOCUMENTS, SPELLINGS, found, write_documents

pytestmark = pytest.mark.engine


@pytest.fixture
def node(shared_node):
    return shared_node("opensearch-3")


@pytest.fixture
def stream(node, own_templates):
    name = f"stream-{uuid.uuid4().hex[:8]}"
    node.request("PUT", f"_index_template/{name}", {"index_patterns": [f"{name}*"], "data_stream": {}})
    yield name
    node.send("DELETE", f"_data_stream/{name}")


def test_index_search_and_status_take_a_data_stream(cli, node, stream, tmp_path):
    at = ("--engine", node.url, "--index", stream)
    path = write_documents(tmp_path / "a.jsonl", [each | {"@timestamp": "2026-01-01"} for each in DOCUMENTS])
    assert f"--pattern '{stream}*' --priority 1`" in cli("index", path, *at, code=2).err
    cli("setup", "--engine", node.url, "--pattern", f"{stream}*", "--priority", 1)
    assert "Indexed 10 documents" in cli("index", path, *at).out
    again = cli("index", path, *at)
    assert "Indexed 0 documents" in again.out
    assert "had 10 of the ids already" in again.err
    undated = write_documents(tmp_path / "b.jsonl", [{"_id": "undated", "text": "정보"}])
    assert "@timestamp" in cli("index", undated, *at, code=2).err
    node.request("POST", f"{stream}/_rollover")
    assert found(node, stream, {"term": {"compounds": "정보검색"}}) == set(SPELLINGS)
    assert "title-only" in cli("search", "버스", *at).out
    for narrowed in (at, at[:2]):
        assert f".ds-{stream}-000001: 10 documents, fingerprint" in cli("status", *narrowed, code=None).out

    backing = f".ds-{stream}-000001"
    node.request("PUT", f"{backing}/_settings", {"index.final_pipeline": "_none"})
    stale = {"script": {"source": "ctx._source.bokhap_fingerprint = 'earlier'"}}
    node.request("POST", f"{stream}/_update_by_query?refresh=true", stale)
    node.request("PUT", f"{backing}/_settings", {"index.final_pipeline": "bokhap"})
    (remedy,) = filter(None, (row["remedy"] for row in cli("status", *at, "--format", "jsonl", code=1).rows))
    node.request(*remedy.split()[-2:])
    node.request("POST", f"{stream}/_refresh")
    cli("status", *at)
