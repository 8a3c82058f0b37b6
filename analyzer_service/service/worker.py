"""Gunicorn's threaded worker, tuned for a few busy connections that stay open."""

import select
import socket
import time
from collections.abc import MutableSequence
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

_LINGER_MILLISECONDS = 500
_GIVE_WAY_SECONDS = 0.02


class KeepAliveWorker(ThreadWorker):  # type: ignore[misc]
    # How many connections each worker holds, in memory that they all share, and this worker's place in it.
    connections: MutableSequence[int]
    slot = 0

    def __init__(self, *arguments: Any) -> None:
        self.connections = [0]
        super().__init__(*arguments)

    @property
    def nr_conns(self) -> int:
        return self._count

    @nr_conns.setter
    def nr_conns(self, count: int) -> None:
        self._count = self.connections[self.slot] = count

    def join(self, connections: MutableSequence[int], others: list["KeepAliveWorker"]) -> None:
        """Takes a free place in the shared counts. The parent calls this before the fork."""
        self.connections = connections
        self.slot = min(set(range(len(connections))) - {other.slot for other in others}, default=0)
        self.nr_conns = 0

    def notify(self) -> None:
        """The heartbeat. An idle worker must see each good dictionary too, in case the next is broken."""
        super().notify()
        self.wsgi.refresh()

    def accept(self, listener: socket.socket) -> None:
        """Lets a worker with fewer connections go first; otherwise one may get them all, and keep them."""
        deadline = time.monotonic() + _GIVE_WAY_SECONDS
        while self.nr_conns > min(self.connections) and time.monotonic() < deadline:
            time.sleep(0.001)
            if not _is_readable(listener, 0):
                return
        super().accept(listener)

    def handle(self, connection: Any) -> Any:
        """Waits a moment for the next request. Going by the main thread costs more than the request does."""
        while (outcome := super().handle(connection)) is True:
            if not self.alive or self.nr_conns > self.cfg.threads:
                break
            already_read = connection.parser.unreader.buf.tell()
            if not (already_read or _is_readable(connection.sock, _LINGER_MILLISECONDS)):
                break
        return outcome


def _is_readable(source: socket.socket, milliseconds: int) -> bool:
    poller = select.poll()
    poller.register(source, select.POLLIN)
    return bool(poller.poll(milliseconds))
