"""Runs the sidecar under gunicorn: one parent that loads the model, and workers forked from it."""

import gc
import os
import socket
import struct
import sys
from collections.abc import Iterable
from typing import Any

from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from analyzer_service import Analyzer
from analyzer_service.errors import BokhapError, InputError
from analyzer_service.inputs.documents import Document
from analyzer_service.service.analyzers import Analyzers, feeding_advice
from analyzer_service.service.app import HEALTH_PROBE, create_app
from analyzer_service.service.gateway import Gateway
from analyzer_service.service.metrics import Metrics
from analyzer_service.service.playground import Collection, Watch
from analyzer_service.service.worker import KeepAliveWorker, Seats

THREADS = 64
KEEP_ALIVE_SECONDS = 300
STALL_SECONDS = 30
SHUTDOWN_SECONDS = 30


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, gateway: Gateway, settings: dict[str, Any]) -> None:
        self.gateway, self._settings = gateway, settings
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._settings.items():
            self.cfg.set(name, value)

    def load(self) -> Gateway:
        return self.gateway


class _Parent(Arbiter):  # type: ignore[misc]
    def manage_workers(self) -> None:
        # Called every second. A replacement worker then starts with the others' last good dictionary.
        self.app.gateway.refresh()
        super().manage_workers()


def default_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 4)


def _token() -> str | None:
    token = os.environ.get("BOKHAP_TOKEN", "").strip()
    if not (token.isascii() and token.isprintable()):
        raise InputError("BOKHAP_TOKEN must be printable ASCII, since it travels in an HTTP header")
    return token or None


def _bind(host: str, port: int) -> socket.socket:
    """Bound here, so that a busy port is one message at once. Connections are refused until it listens."""
    try:
        addresses = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
    except (socket.gaierror, UnicodeError) as error:
        raise InputError(f"--host {host!r} is not a known host name or address") from error
    family, *_, address = min(addresses, key=lambda found: found[0] != socket.AF_INET)
    listener = socket.socket(family, socket.SOCK_STREAM)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind(address)
    except OSError as error:
        listener.close()
        message = f"cannot listen on {host} port {port}: {error.strerror}; choose another --host or --port"
        raise BokhapError(message) from error
    # Connections inherit these, so a client that stalls cannot hold a thread for ever.
    for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", STALL_SECONDS, 0))
    return listener


def _url(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _load(analyzer: Analyzer, docs: Iterable[Document] | None, watch: Watch) -> tuple[Analyzers, Collection]:
    """Does all the loading before the fork, so that workers share it and a dead one is replaced at once."""
    if docs is None:
        if analyzer.needs_collection:
            raise InputError(feeding_advice(analyzer.profile))
        collection = Collection(analyzer, None)
    else:
        documents = list(docs)
        print(f"bokhap: indexing {len(documents):,} documents", file=sys.stderr, flush=True)
        analyzer = analyzer.for_collection(each.full_text for each in documents)
        collection = Collection(analyzer, documents)
        collection.searcher(watch)
    analyzer.analyze(HEALTH_PROBE)
    return Analyzers(analyzer), collection


def serve(
    analyzer: Analyzer,
    docs: Iterable[Document] | None,
    host: str,
    port: int,
    workers: int,
    watch: Watch = iter,
) -> None:
    """Serves until SIGTERM, which lets running requests finish, or SIGINT, which does not."""
    token = _token()
    listener = _bind(host, port)
    analyzers, collection = _load(analyzer, docs, watch)
    # On HUP, new workers start while the old ones finish.
    seats = Seats(4 * workers)
    metrics = Metrics(analyzers.own, seats.count)
    gateway = Gateway(create_app(analyzers, collection, metrics), analyzers, metrics, token)
    ready = f"bokhap: serving on {_url(listener)} (profile {analyzer.profile}, workers {workers})"
    settings = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": KeepAliveWorker,
        "threads": THREADS,
        "keepalive": KEEP_ALIVE_SECONDS,
        "graceful_timeout": SHUTDOWN_SECONDS,
        "preload_app": True,
        "loglevel": "warning",
        "forwarded_allow_ips": "",
        "control_socket_disable": True,
        "when_ready": lambda arbiter: print(ready, file=sys.stderr, flush=True),
        "pre_fork": lambda arbiter, worker: worker.take_seat(seats),
        "post_fork": lambda arbiter, worker: metrics.start_worker(worker.row),
        "child_exit": lambda arbiter, worker: seats.vacate(worker.row),
    }
    # The collector would otherwise write to every page of the model, and each worker would get a copy.
    gc.freeze()
    # The Analyzer's caches are millions of objects in no cycle: looking through them often is wasted time.
    gc.set_threshold(20_000, 10, 100)
    _Parent(_Gunicorn(gateway, settings)).run()
