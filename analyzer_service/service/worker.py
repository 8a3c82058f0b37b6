"""Gunicorn's threaded worker, tuned for a few busy connections that stay open."""

import select
import socket
import sys
import time
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

from analyzer_service.service import shortcut
from analyzer_service.service.shared import SharedTable

_LINGER_MILLISECONDS = 500
_GIVE_WAY_SECONDS = 0.02
_READ_BYTES = 1 << 16
_VACANT = sys.maxsize


class Seats:
    """Gives each live worker a row of the shared tables, and knows how many connections each holds."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._table = SharedTable(count, ["connections"])
        for row in range(count):
            self.vacate(row)

    def take(self) -> int:
        held = self._table.column("connections")
        row = held.index(max(held))
        self.record(row, 0)
        return row

    def vacate(self, row: int) -> None:
        self.record(row, _VACANT)

    def record(self, row: int, connections: int) -> None:
        self._table.set("connections", row, connections)

    def fewest_connections(self) -> int:
        return min(self._table.column("connections"))


class KeepAliveWorker(ThreadWorker):  # type: ignore[misc]
    nr_conns: int

    def take_seat(self, seats: Seats) -> None:
        """The parent calls this before the fork."""
        self.seats, self.row = seats, seats.take()

    def notify(self) -> None:
        """The heartbeat. An idle worker must see each good dictionary too, in case the next is broken."""
        super().notify()
        self.wsgi.refresh()

    def set_accept_enabled(self, enabled: bool) -> None:
        """A stopping worker lets go of the port. Otherwise new connections would wait there unanswered."""
        super().set_accept_enabled(enabled)
        if not (enabled or self.alive):
            while self.sockets:
                self.sockets.pop().close()

    def wait_for_and_dispatch_events(self, timeout: float) -> None:
        self.seats.record(self.row, self.nr_conns)
        super().wait_for_and_dispatch_events(timeout)

    def accept(self, listener: socket.socket) -> None:
        """Lets a worker with fewer connections go first; otherwise one may get them all, and keep them."""
        deadline = time.monotonic() + _GIVE_WAY_SECONDS
        while self.nr_conns > self.seats.fewest_connections() and time.monotonic() < deadline:
            time.sleep(0.001)
            if not _poller_of(listener).poll(0):
                return
        super().accept(listener)
        self.seats.record(self.row, self.nr_conns)

    def handle(self, connection: Any) -> Any:
        """Waits a moment for the next request. Going by the main thread costs as much as a query does."""
        while (outcome := super().handle(connection)) is True:
            try:
                if not (connection.parser.unreader.buf.tell() or self._await_other_request(connection)):
                    break
            except OSError:
                return False
        return outcome

    def _await_other_request(self, connection: Any) -> bool:
        """Answers what the shortcut takes, until a request comes that gunicorn must read, or none comes."""
        client, most_connections = connection.sock, self.cfg.threads
        poller = _poller_of(client)
        while self.alive and self.nr_conns <= most_connections and poller.poll(_LINGER_MILLISECONDS):
            request = client.recv(_READ_BYTES)
            if not (self.alive and shortcut.answer(request, self.wsgi, client)):
                connection.parser.unreader.unread(request)
                return True
        return False


def _poller_of(source: socket.socket) -> "select.poll":
    poller = select.poll()
    poller.register(source, select.POLLIN)
    return poller
