"""Prometheus metrics, added up over all workers whichever of them is asked."""

import os
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest, values
from prometheus_client.metrics_core import GaugeMetricFamily, InfoMetricFamily, Metric
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from analyzer_service import Analyzer

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_BUCKET_SECONDS = (0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30)


class _AnalyzerState(Collector):
    """What is the same in every worker, so the one that answers can tell."""

    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer

    def collect(self) -> Iterator[Metric]:
        labels = {
            "version": version("bokhap"),
            "profile": self._analyzer.profile,
            "fingerprint": self._analyzer.fingerprint,
        }
        yield InfoMetricFamily("bokhap", "What the sidecar analyses with.", labels)
        yield GaugeMetricFamily(
            "bokhap_dictionary_broken",
            "1 while the user dictionary is broken and the last good one is in use.",
            self._analyzer.dictionary_error is not None,
        )


class Metrics:
    """Each process counts into its own file in `folder`. The files of dead workers keep the totals rising."""

    def __init__(self, analyzer: Analyzer, folder: Path) -> None:
        # The library reads this variable on import, before the folder exists, so its choice is made again.
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = str(folder)
        values.ValueClass = values.get_value_class()  # type: ignore[no-untyped-call]
        self._registry = CollectorRegistry()
        self._registry.register(_AnalyzerState(analyzer))
        MultiProcessCollector(self._registry, str(folder))  # type: ignore[no-untyped-call]
        requests = Counter("bokhap_requests", "Requests answered.", ["route", "status"], registry=None)
        seconds = Histogram(
            "bokhap_request_seconds", "Time to answer.", ["route"], buckets=_BUCKET_SECONDS, registry=None
        )
        self._requests, self._seconds = cache(requests.labels), cache(seconds.labels)
        self._texts = Counter("bokhap_texts", "Texts analysed.", registry=None)
        self._characters = Counter("bokhap_characters", "Characters analysed.", registry=None)
        self.worker_starts = Counter("bokhap_worker_starts", "Workers started.", registry=None)

    def count_request(self, route: str, status: str, seconds: float) -> None:
        self._requests(route, status).inc()
        self._seconds(route).observe(seconds)

    def count_texts(self, texts: Sequence[str]) -> None:
        self._texts.inc(len(texts))
        self._characters.inc(sum(map(len, texts)))

    def exposition(self) -> bytes:
        return generate_latest(self._registry)
