"""Bulk indexing, index size and search latency on one OpenSearch node that has both analyzers."""

import statistics
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any, NamedTuple

import psutil

from benchmarks import nori
from benchmarks.report import Goal, Report
from benchmarks.speed_workload import (
    BULK_SIZE,
    MEGABYTE,
    Connection,
    RequestFailed,
    Workload,
    batches,
    bm25_query,
    bulk_body,
    cpu_seconds,
    pnorm_query,
    set_up,
    workers_of,
)
from localnode import Node, Sidecar
from localnode.process import wait_until

BULK_CLIENTS = 2
SIDECAR_WORKERS = 2
# One run says little: on a shared host the same work can take twice as long a minute later.
ROUNDS = 5
_WARM_UP_DOCUMENTS = 6_000
_WARM_UP_QUERIES = 3_000
_IDLE_PERCENT = 10

NORI_INDEX, BOKHAP_INDEX = "nori", "bokhap-speed"
_ONE_SHARD = {"settings": {"number_of_shards": 1, "number_of_replicas": 0}}
_DEFINITIONS = {
    NORI_INDEX: {**_ONE_SHARD, "mappings": {"properties": {"text": {"type": "text", "analyzer": "nori"}}}},
    BOKHAP_INDEX: _ONE_SHARD,
}


class Indexing(NamedTuple):
    seconds: float
    node_cpu: float
    sidecar_cpu: float


def _wait_until_idle(node: Node) -> None:
    """The merges that one run leaves behind must not be charged to the next."""
    process = psutil.Process(node.pid)
    wait_until(lambda: process.cpu_percent(interval=1) <= _IDLE_PERCENT, "the node to be idle", timeout=600)


def index_texts(node: Node, sidecar: Sidecar, index: str, texts: Sequence[str]) -> Indexing:
    """Into a new index, timed from the first request until all is searchable."""
    node.request("DELETE", f"{index}?ignore_unavailable=true")
    node.request("PUT", index, _DEFINITIONS[index])
    _wait_until_idle(node)
    bodies = iter([bulk_body(batch) for batch in batches(enumerate(texts), BULK_SIZE)])

    def send_bodies(_: int) -> None:
        with closing(Connection(node.port)) as connection:
            for body in bodies:
                connection.bulk(index, body)

    def clocks() -> tuple[float, float, float]:
        return (
            time.perf_counter(),
            cpu_seconds([psutil.Process(node.pid)]),
            cpu_seconds(workers_of(sidecar.pid)),
        )

    before = clocks()
    with ThreadPoolExecutor(BULK_CLIENTS) as pool:
        list(pool.map(send_bodies, range(BULK_CLIENTS)))
    node.request("POST", f"{index}/_refresh")
    spent = Indexing(*(end - start for start, end in zip(before, clocks(), strict=True)))
    if (count := node.request("GET", f"{index}/_count")["count"]) != len(texts):
        raise RequestFailed(f"{index} holds {count} of {len(texts)} documents")
    return spent


def _merged_megabytes(node: Node, index: str) -> float:
    node.request("POST", f"{index}/_forcemerge?max_num_segments=1")
    node.request("POST", f"{index}/_refresh")
    (shard,) = node.request("GET", f"{index}/_segments")["indices"][index]["shards"]["0"]
    return (
        sum(segment["size_in_bytes"] for segment in shard["segments"].values() if segment["search"])
        / MEGABYTE
    )


def _measure_indexing(node: Node, sidecar: Sidecar, texts: Sequence[str], report: Report) -> None:
    # Reversed, these texts warm up the JIT and are of no use to the plugin's cache.
    warm_up = [" ".join(reversed(text.split())) for text in texts[:_WARM_UP_DOCUMENTS]]
    for index in _DEFINITIONS:
        index_texts(node, sidecar, index, warm_up)
    runs: dict[str, list[Indexing]] = {index: [] for index in _DEFINITIONS}
    for number in range(ROUNDS):
        sidecar.restart()
        # The spaces change no term, and keep the plugin's cache from answering.
        unseen = [text + " " * number for text in texts]
        for index, own in runs.items():
            own.append(index_texts(node, sidecar, index, unseen))
    medians = {
        index: Indexing(*map(statistics.median, zip(*own, strict=True))) for index, own in runs.items()
    }
    rows = [
        [
            name,
            f"{len(texts) / medians[index].seconds:,.0f}",
            *(f"{x:.1f}" for x in (*medians[index], _merged_megabytes(node, index))),
        ]
        for name, index in (("Nori", NORI_INDEX), ("bokhap", BOKHAP_INDEX))
    ]
    ratios = ", ".join(
        f"{peer.seconds / ours.seconds:.2f}" for peer, ours in zip(*runs.values(), strict=True)
    )
    report.table(
        f"Bulk indexing into {node.engine}: one shard, {BULK_CLIENTS} clients, {BULK_SIZE} documents a "
        f"request, {SIDECAR_WORKERS} sidecar workers. Medians of {ROUNDS} rounds in turn, each with empty "
        f"caches; their ratios were {ratios}. The size is of one merged segment, with the source.",
        ["analyzer", "documents a second", "seconds", "node CPU s", "sidecar CPU s", "index MB"],
        rows,
    )
    ratio = medians[NORI_INDEX].seconds / medians[BOKHAP_INDEX].seconds
    report.goals.append(Goal("bulk indexing, × Nori", ratio, at_least=0.4))


def time_searches(node: Node, queries: Sequence[str]) -> dict[str, list[float]]:
    """Milliseconds at the client. The systems take turns, so that a slow moment falls on all of them."""
    times: dict[str, list[float]] = {}
    hits: dict[str, int] = {}
    with closing(Connection(node.port)) as connection:
        for number, text in enumerate(queries):
            searches: list[tuple[str, str, dict[str, Any]]] = [
                ("Nori, BM25", NORI_INDEX, {"match": {"text": text}}),
                ("bokhap, BM25", BOKHAP_INDEX, bm25_query(text)),
                # The full stop changes no term, and keeps the plugin's cache from answering.
                ("bokhap, pnorm", BOKHAP_INDEX, pnorm_query(f"{text} .")),
            ]
            for name, index, query in searches[number % 3 :] + searches[: number % 3]:
                started = time.perf_counter()
                hits[name] = hits.get(name, 0) + len(connection.search(index, query))
                times.setdefault(name, []).append((time.perf_counter() - started) * 1000)
    if not all(hits.values()):
        raise RequestFailed(f"a system found nothing at all: {hits}")
    return times


def _measure_latency(node: Node, workload: Workload, report: Report) -> None:
    time_searches(node, [" ".join(text.lower().split()[3:9]) for text in workload.texts[:_WARM_UP_QUERIES]])
    figures = {
        name: (statistics.median(times), statistics.quantiles(times, n=100)[98])
        for name, times in time_searches(node, workload.queries).items()
    }
    report.table(
        f"Search latency at the client: {len(workload.queries):,} queries that the plugin has not seen, "
        "one at a time, ten hits each, after a warm-up with other queries.",
        ["search", "median ms", "99th percentile ms"],
        [[name, *(f"{value:.2f}" for value in values)] for name, values in figures.items()],
    )
    for label, peer, ours, pnorm in zip(("median", "99th percentile"), *figures.values(), strict=True):
        report.goals.append(Goal(f"BM25 latency, {label}, × Nori", ours / peer, at_most=2))
        report.goals.append(Goal(f"pnorm latency, {label}, × bokhap's BM25", pnorm / ours, at_most=3))


def measure(workload: Workload, report: Report) -> None:
    plugins = [nori.opensearch_plugin()]
    with (
        Sidecar(workers=SIDECAR_WORKERS) as sidecar,
        Node(nori.ENGINE, sidecar.url, extra_plugins=plugins, heap="1g", quick=False) as node,
    ):
        set_up(node)
        _measure_indexing(node, sidecar, workload.texts, report)
        _measure_latency(node, workload, report)
