"""Clients that keep writing and searching while something breaks, and the check of what is left."""

import functools
import itertools
import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from analyzer_service import Analyzer
from analyzer_service.analysis.streams import Role
from localnode import wait_until
from tests.plugin.indices import FIELDS, bulk, pnorm, search

TOKEN = "a-token-for-tests"
SETTINGS = {"bokhap.token": TOKEN, "bokhap.timeout": "2s"}
PIPELINE = {"processors": [{"bokhap": {"field": "text"}}]}
OUTAGE = "bokhap sidecar unavailable"

_NOUNS = ["정보", "검색", "품질", "관리", "도시", "교통", "시스템", "계획"]
_MOST_ROUNDS = 400
_analyzer = functools.cache(Analyzer)


def has_modules(engine):
    """Whether its test distribution has synonyms, `token_count` and the percolator."""
    return str(engine) == "opensearch-3.6.0"


def documents(numbers):
    """Every text is different, so none comes from the plugin's cache."""
    return {str(n): f"{' '.join(random.Random(n).sample(_NOUNS, 3))} {n}" for n in numbers}


def analyse(node, text="정보"):
    return node.send("POST", "_analyze", {"tokenizer": "bokhap", "text": text}, timeout=30)


def await_analysis(node):
    wait_until(lambda: analyse(node)[0] == 200, "the node to reach its sidecar")


def health(node, index):
    return node.request("GET", f"_cluster/health/{index}")["status"]


def await_retries_used_up(node, index, cause=OUTAGE):
    """From here on the engine itself would never try the shard again."""

    def is_stranded():
        routing = node.request("GET", f"_cluster/state/routing_table/{index}")["routing_table"]
        copies = itertools.chain(*routing["indices"][index]["shards"].values())
        failures = [copy.get("unassigned_info", {}) for copy in copies]
        return any(each.get("failed_attempts", 0) >= 5 and cause in each["details"] for each in failures)

    wait_until(is_stranded, f"{index} to use up its allocation retries")


def assert_indexed(node, index, texts, parameters=""):
    """The index holds these documents and no others, each with the Analyzer's terms in all three fields."""
    node.request("POST", f"{index}/_refresh")
    hits = search(
        node, index, {"match_all": {}}, parameters, docvalue_fields=list(FIELDS.values()), _source=False
    )
    assert texts
    assert hits.keys() == texts.keys(), hits.keys() ^ texts.keys()
    for identifier, text in texts.items():
        streams = zip(FIELDS.values(), _analyzer().analyze(text), strict=True)
        expected = {field: set(stream.without(Role.ALTERNATIVE).terms) for field, stream in streams if stream}
        indexed = {field: set(terms) for field, terms in hits[identifier]["fields"].items()}
        assert indexed == expected, (text, indexed, expected)


class Load:
    """Two searchers and two writers, of which one skips the pipeline, so that its texts fail in Lucene."""

    def __init__(self, node, index):
        self.node, self.index = node, index
        self.acknowledged = {}
        self.failures = []
        self.counts = Counter()
        self._batches = itertools.count()
        self._stopped = threading.Event()

    def __enter__(self):
        steps = {
            "piped": lambda: self._write("pipeline=compounds"),
            "unpiped": lambda: self._write(""),
            "match": lambda: self._search({"match": {"text": "정보 검색"}}),
            "pnorm": lambda: self._search(pnorm("정보 OR 검색")),
        }
        self._kinds = list(steps)
        self._pool = ThreadPoolExecutor(len(steps))
        self._clients = [self._pool.submit(self._repeat, kind, step) for kind, step in steps.items()]
        return self

    def __exit__(self, *_):
        self._stopped.set()
        self._pool.shutdown()
        for client in self._clients:
            client.result()

    def await_all(self, outcome, kinds=None):
        """Waits until every client has had two more requests with this outcome, "ok" or "failed"."""
        goals = {kind: self.counts[kind, outcome] + 2 for kind in kinds or self._kinds}

        def reached():
            for client in filter(lambda client: client.done(), self._clients):
                client.result()
            return all(self.counts[kind, outcome] >= goal for kind, goal in goals.items())

        wait_until(reached, f"requests that end as {outcome}")

    def assert_failures_were_outages_of(self, url):
        assert self.failures
        for status, reason in self.failures:
            assert status == 503, reason
            assert reason.startswith(OUTAGE)
            assert url in reason
            assert TOKEN not in reason

    def _repeat(self, kind, step):
        for _ in range(_MOST_ROUNDS):
            failures = step()
            self.failures += failures
            self.counts[kind, "failed" if failures else "ok"] += 1
            if self._stopped.wait(0.15):
                return

    def _write(self, parameters):
        first = 10 * next(self._batches)
        batch = documents(range(first, first + 10))
        items = bulk(self.node, self.index, batch, parameters)
        self.acknowledged.update({item["_id"]: batch[item["_id"]] for item in items if "error" not in item})
        return [(item["status"], item["error"]["reason"]) for item in items if "error" in item]

    def _search(self, query):
        status, answer = self.node.send("POST", f"{self.index}/_search", {"query": query}, timeout=30)
        return [] if status == 200 else [(status, answer["error"]["reason"])]
