"""Bulk indexing and searches together on a real node, for minutes: errors, and memory over time.

It exits 1 if a request failed or memory kept growing.
"""

import argparse
import http.client
import itertools
import random
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import NamedTuple

import psutil

from benchmarks.report import Goal, Report
from benchmarks.speed_workload import (
    MEGABYTE,
    Connection,
    RequestFailed,
    Workload,
    add_workload_options,
    bm25_query,
    bulk_body,
    pnorm_query,
    read_workload,
    set_up,
    with_new_words,
    workers_of,
)
from localnode import ENGINES, Node, Sidecar

INDEX = "bokhap-load"
SAMPLES = 10
FLAT = 1.1
_BULK_SIZE = 200
_QUERY_KINDS = (bm25_query, pnorm_query, lambda text: {"match_phrase": {"text": text}})


class Memory(NamedTuple):
    largest_worker: float
    node: float
    live_heap: float


class Traffic:
    """Documents are written over and over under the same ids, so the index stays the same size."""

    def __init__(self, workload: Workload, port: int) -> None:
        self.workload, self.port = workload, port
        self.stop = threading.Event()
        self.counts: Counter[str] = Counter()
        self.errors: Counter[str] = Counter()
        self.acknowledged: set[int] = set()
        self._ids = itertools.cycle(range(len(workload.texts)))
        self._lock = threading.Lock()

    def write(self, connection: Connection, chance: random.Random) -> None:
        with self._lock:
            ids = list(itertools.islice(self._ids, _BULK_SIZE))
        sources = ((key, {"text": with_new_words(self.workload.texts[key], chance)}) for key in ids)
        connection.bulk(INDEX, bulk_body(sources))
        with self._lock:
            self.acknowledged.update(ids)
            self.counts["documents"] += len(ids)

    def search(self, connection: Connection, chance: random.Random) -> None:
        text = with_new_words(chance.choice(self.workload.queries), chance)
        hits = connection.search(INDEX, chance.choice(_QUERY_KINDS)(text))
        with self._lock:
            self.counts.update(searches=1, hits=len(hits))

    def repeat(self, step: Callable[[Connection, random.Random], None], seed: int) -> None:
        connection, chance = Connection(self.port), random.Random(seed)
        while not self.stop.is_set():
            try:
                step(connection, chance)
            except (RequestFailed, OSError, http.client.HTTPException) as error:
                with self._lock:
                    self.errors[repr(error)[:300]] += 1
                connection.close()
                self.stop.wait(0.1)
        connection.close()


def _memory(node: Node, sidecar: Sidecar) -> Memory:
    # The heap in use rises and falls with the collector. A leak shows in what survives a full collection.
    command = [f"{node.engine.java_home()}/bin/jcmd", str(node.pid), "GC.class_histogram"]
    live_heap = int(subprocess.run(command, capture_output=True, check=True).stdout.split()[-1])
    worker = max(each.memory_info().rss for each in workers_of(sidecar.pid))
    resident = psutil.Process(node.pid).memory_info()
    # Mapped index files come and go with merges, and are the kernel's to drop.
    own = resident.rss - getattr(resident, "shared", 0)
    return Memory(*(size / MEGABYTE for size in (worker, own, live_heap)))


def _run(traffic: Traffic, node: Node, sidecar: Sidecar, minutes: float, report: Report) -> list[Memory]:
    steps = [traffic.write, traffic.write, traffic.search, traffic.search]
    samples, rows, started = [], [], time.monotonic()
    with ThreadPoolExecutor(len(steps)) as pool:
        clients = [pool.submit(traffic.repeat, step, seed) for seed, step in enumerate(steps)]
        try:
            for number in range(1, SAMPLES + 1):
                minute = minutes * number / SAMPLES
                time.sleep(max(0, started + 60 * minute - time.monotonic()))
                samples.append(_memory(node, sidecar))
                counts = (
                    traffic.counts["documents"],
                    traffic.counts["searches"],
                    sum(traffic.errors.values()),
                )
                rows.append([f"{minute:g}", *(f"{value:,.0f}" for value in (*counts, *samples[-1]))])
                print(f"minute {minute:g} of {minutes:g}", file=sys.stderr)
        finally:
            traffic.stop.set()
    for client in clients:
        client.result()
    report.table(
        f"Two bulk and two search clients (BM25, pnorm, phrases) on {node.engine}, with ever new words.",
        ["minute", "documents", "searches", "errors", "largest worker MB", "node MB", "live heap MB"],
        rows,
    )
    return samples


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    add_workload_options(parser)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--engine", default="opensearch-3.6.0", choices=list(map(str, ENGINES)))
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the node is removed
    workload, report = read_workload(options), Report()
    with Sidecar(workers=2) as sidecar, Node(options.engine, sidecar.url, heap="1g", quick=False) as node:
        set_up(node, "--field", "text")
        node.request("PUT", INDEX, {"settings": {"number_of_replicas": 0}})
        traffic, workers = Traffic(workload, node.port), set(workers_of(sidecar.pid))
        samples = _run(traffic, node, sidecar, options.minutes, report)
        node.request("POST", f"{INDEX}/_refresh")
        missing = len(traffic.acknowledged) - node.request("GET", f"{INDEX}/_count")["count"]
        report.goals += [
            Goal("failed requests", traffic.errors.total(), at_most=0),
            Goal("acknowledged documents that are missing", missing, at_most=0),
            Goal("workers that died", len(workers - set(workers_of(sidecar.pid))), at_most=0),
            Goal("hits a search", traffic.counts["hits"] / max(1, traffic.counts["searches"]), at_least=1),
        ]
    for name, sizes in zip(Memory._fields, zip(*samples, strict=True), strict=True):
        # The first third is left to the caches to fill, and medians keep a running merge from deciding.
        growth = median(sizes[-3:]) / median(sizes[3:6])
        report.goals.append(
            Goal(f"{name.replace('_', ' ')}: last third × middle third", growth, at_most=FLAT)
        )
    report.summarize()
    for error, count in traffic.errors.most_common(5):
        print(f"{count} × {error}")
    sys.exit(not all(goal.is_met for goal in report.goals))


if __name__ == "__main__":
    main()
