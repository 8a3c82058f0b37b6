"""Two nodes with a replica. The second has two sidecars of its own, and loses one or both."""

import contextlib

import pytest

from localnode import Sidecar, cluster, wait_until
from tests.faults.load import (
    PIPELINE,
    SETTINGS,
    TOKEN,
    Load,
    assert_indexed,
    await_analysis,
    await_retries_used_up,
    documents,
    health,
)
from tests.nodes import unique_index_name
from tests.plugin.calls import counted
from tests.plugin.indices import create, fill, pnorm, scores
from tests.service.client import Client

pytestmark = pytest.mark.engine


@pytest.fixture(scope="module")
def sidecars():
    with contextlib.ExitStack() as stack:
        yield [stack.enter_context(Sidecar(env={"BOKHAP_TOKEN": TOKEN})) for _ in range(3)]


@pytest.fixture(scope="module")
def running_nodes(engine, sidecars):
    first, preferred, spare = (sidecar.url for sidecar in sidecars)
    with cluster(engine, [first, [preferred, spare]], settings=SETTINGS) as nodes:
        nodes[0].request("PUT", "_ingest/pipeline/compounds", PIPELINE)
        yield nodes


@pytest.fixture
def nodes(running_nodes, sidecars):
    for sidecar in sidecars:
        sidecar.start()
    for node in running_nodes:
        await_analysis(node)
    return running_nodes


@pytest.fixture
def index(nodes):
    yield from unique_index_name(nodes[0], "test")


def create_with_primary_on(node, index):
    create(node, index, settings={"routing.allocation.require._name": node.name})
    node.request(
        "PUT", f"{index}/_settings", {"routing.allocation.require._name": None, "number_of_replicas": 1}
    )
    wait_until(lambda: health(node, index) == "green", "the replica to start")


def assert_both_copies_hold(nodes, index, texts):
    wait_until(lambda: health(nodes[0], index) == "green", "the index to turn green by itself")
    for node in nodes:
        assert_indexed(nodes[0], index, texts, f"preference=_only_nodes:{node.name}")


def test_a_second_address_hides_the_loss_of_the_first(nodes, sidecars, index):
    _, preferred, spare = sidecars
    create_with_primary_on(nodes[1], index)
    with Load(nodes[1], index) as load:
        load.await_all("ok")
        preferred.pause()
        load.await_all("ok")
        preferred.kill()
        load.await_all("ok")
        preferred.start()
        await_back = f"{preferred.url} answers again"
        wait_until(lambda: await_back in nodes[1].log(), "the node to notice")
        spare.kill()
        load.await_all("ok")
    assert load.failures == []
    assert "marking and sending shard failed" not in nodes[1].log().partition(index)[2]
    assert_both_copies_hold(nodes, index, load.acknowledged)


def test_a_replica_without_a_sidecar_drops_out_and_catches_up(nodes, sidecars, index):
    create_with_primary_on(nodes[0], index)
    with Load(nodes[0], index) as load:
        load.await_all("ok")
        for sidecar in sidecars[1:]:
            sidecar.kill()
        await_retries_used_up(nodes[0], index)
        load.await_all("ok")
        assert health(nodes[0], index) == "yellow"
        sidecars[2].start()
        wait_until(lambda: health(nodes[0], index) == "green", "the replica to come back")
        load.await_all("ok")
    assert load.failures == []
    assert_both_copies_hold(nodes, index, load.acknowledged)


def test_a_primary_without_a_sidecar_refuses_writes_while_its_replica_answers_searches(
    nodes, sidecars, index
):
    create_with_primary_on(nodes[1], index)
    with Load(nodes[0], index) as load:
        load.await_all("ok")
        for sidecar in sidecars[1:]:
            sidecar.kill()
        load.await_all("failed", ["piped", "unpiped"])
        load.await_all("ok", ["match", "pnorm"])
        sidecars[1].start()
        load.await_all("ok")
    load.assert_failures_were_outages_of(sidecars[1].url)
    if not str(nodes[0].engine).startswith("elasticsearch-9"):  # it tries no other copy after a query error
        assert load.counts["match", "failed"] == load.counts["pnorm", "failed"] == 0
    assert_both_copies_hold(nodes, index, load.acknowledged)


def test_a_replica_and_its_recovery_send_their_texts_in_batches(nodes, sidecars, index):
    create_with_primary_on(nodes[0], index)
    written, missed = documents(range(10_000, 10_300)), documents(range(10_300, 10_600))
    with counted(sidecars[1]) as replica:
        fill(nodes[0], index, written, "pipeline=compounds")
    for sidecar in sidecars[1:]:
        sidecar.kill()
    fill(nodes[0], index, missed)
    await_retries_used_up(nodes[0], index)
    sidecars[1].start()
    assert_both_copies_hold(nodes, index, written | missed)
    assert replica.texts == len(written)
    assert replica.calls < 20
    with contextlib.closing(Client(sidecars[1])) as client:
        assert client.metric("bokhap_texts_total") >= len(missed)
        assert client.metric("bokhap_requests_total", route="/v1/streams") < len(missed) / 4


@pytest.mark.parametrize(
    "query",
    [
        pnorm("정보 검색 OR NOT 품질", ["text", "text.bigram^0.3"], p=3, boost=2),
        {"bool": {"must": {"match_all": {}}, "should": {"match": {"text": "정보 검색"}}}},
    ],
    ids=["pnorm", "ranked"],
)
def test_a_query_of_ours_reaches_another_node_unchanged(nodes, index, query):
    create_with_primary_on(nodes[1], index)
    nodes[0].request("PUT", f"{index}/_settings", {"bokhap.rank_plain_queries": True})
    fill(nodes[0], index, documents(range(20)))
    local, remote = (scores(nodes[0], index, query, f"preference=_only_nodes:{node.name}") for node in nodes)
    assert local == remote
    assert len(local) == 20
