"""Prometheus metrics, added up over all workers whichever of them is asked."""

import threading
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from http import HTTPStatus
from importlib.metadata import version
from itertools import accumulate, product

from prometheus_client import generate_latest
from prometheus_client.metrics_core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    InfoMetricFamily,
    Metric,
)

from analyzer_service import Analyzer
from analyzer_service.service.shared import SharedTable

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

# Any path may be asked for, and each label value is a series for ever, so the rest share one.
_OTHER = "other"
_ROUTES = ("/v1/streams", "/v1/analyze", "/v1/query", "/health", "/metrics", _OTHER)
_STATUSES = [str(status.value) for status in HTTPStatus]
_BOUNDS = (0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 10.0, 30.0)
_BUCKETS = [*(f"le {bound}" for bound in _BOUNDS), "le +Inf"]
_TOTALS = {
    "texts": "Texts analysed.",
    "characters": "Characters analysed.",
    "worker_starts": "Workers started.",
}


class Metrics:
    """A worker counts on from where the last one in its row ended, so totals never fall."""

    def __init__(self, analyzer: Analyzer, rows: int) -> None:
        self._analyzer = analyzer
        self._table = SharedTable(rows, [*_TOTALS, *product(_ROUTES, [*_STATUSES, *_BUCKETS, "nanoseconds"])])
        self._lock = threading.Lock()

    def start_worker(self, row: int) -> None:
        self._table.own_row = row
        self._table.add("worker_starts", 1)

    def count_request(self, path: str, status: str, seconds: float) -> None:
        route = path if path in _ROUTES else _OTHER
        with self._lock:
            self._table.add((route, status), 1)
            self._table.add((route, _BUCKETS[bisect_left(_BOUNDS, seconds)]), 1)
            self._table.add((route, "nanoseconds"), int(seconds * 1e9))

    def count_texts(self, texts: Sequence[str]) -> None:
        with self._lock:
            self._table.add("texts", len(texts))
            self._table.add("characters", sum(map(len, texts)))

    def exposition(self) -> bytes:
        return generate_latest(self)

    def collect(self) -> Iterator[Metric]:
        yield from self._request_families()
        for name, meaning in _TOTALS.items():
            yield CounterMetricFamily(f"bokhap_{name}", meaning, sum(self._table.column(name)))
        own = self._analyzer
        labels = {"version": version("bokhap"), "profile": own.profile, "fingerprint": own.fingerprint}
        yield InfoMetricFamily("bokhap", "What the sidecar analyses with.", labels)
        meaning = "1 while the user dictionary is broken and the last good one is in use."
        yield GaugeMetricFamily("bokhap_dictionary_broken", meaning, own.dictionary_error is not None)

    def _request_families(self) -> tuple[Metric, Metric]:
        def total(route: str, column: str) -> int:
            return sum(self._table.column((route, column)))

        requests = CounterMetricFamily("bokhap_requests", "Requests answered.", labels=["route", "status"])
        seconds = HistogramMetricFamily("bokhap_request_seconds", "Time to answer.", labels=["route"])
        for route in _ROUTES:
            for status in _STATUSES:
                # An alert on a rate misses the first failure unless the series was there before it.
                if (count := total(route, status)) or status in ("200", "500"):
                    requests.add_metric([route, status], count)
            counts = accumulate(total(route, bucket) for bucket in _BUCKETS)
            buckets = list(zip((bucket.removeprefix("le ") for bucket in _BUCKETS), counts, strict=True))
            seconds.add_metric([route], buckets, total(route, "nanoseconds") / 1e9)
        return requests, seconds
