"""Bulk writing that outlasts outages. Every write names its id, so repeating one makes no duplicate."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from multiprocessing.pool import AsyncResult, ThreadPool
from pathlib import Path
from typing import NamedTuple

from analyzer_service.engine.connection.client import Engine, encode, index_path
from analyzer_service.engine.connection.failures import EngineError, refusal
from analyzer_service.engine.connection.retrying import DEFAULT_RETRY_SECONDS, Outage
from analyzer_service.engine.resources import Json
from analyzer_service.errors import InputError

_BATCH_WRITES = 500
# Small enough for the plugin's cache to still hold a text's terms when its fields are indexed.
_BATCH_BYTES = 1 << 20
_ANSWER = "items.*.status,items.*.error"


class Write(NamedTuple):
    id: str
    lines: bytes
    path: str | Path | None = None  # where the document came from
    line: int | None = None

    def rejection(self, cause: object) -> InputError:
        return InputError(f"the document {self.id[:80]!r} was rejected: {cause}", self.path, self.line)


def bulk_lines(*objects: Json) -> bytes:
    return b"".join(encode(each) + b"\n" for each in objects)


_Rejected = list[tuple[Write, EngineError]]


@dataclass
class BulkWriter:
    engine: Engine
    index: str
    on_rejected: Callable[[InputError], None]
    retry_for: float = DEFAULT_RETRY_SECONDS
    connections: int = 1
    parameters: Json | None = None
    written: int = 0
    present: int = 0  # documents that a `create` found there already

    def write(self, writes: Iterable[Write]) -> None:
        """Streams: only the batches under way are in memory."""
        # Its threads are daemons, unlike those of concurrent.futures, so Ctrl-C does not wait for an outage.
        with ThreadPool(self.connections) as pool:
            under_way: deque[tuple[int, AsyncResult[_Rejected]]] = deque()
            try:
                for batch in _batches(writes):
                    under_way.append((len(batch), pool.apply_async(self._send, (batch,))))
                    if len(under_way) > self.connections:
                        self._collect(*under_way.popleft())
            except InputError:
                # The input broke off. What was sent before must still be accounted for.
                self._drain(under_way)
                raise
            self._drain(under_way)

    def _drain(self, under_way: "deque[tuple[int, AsyncResult[_Rejected]]]") -> None:
        while under_way:
            self._collect(*under_way.popleft())

    def _collect(self, size: int, result: "AsyncResult[_Rejected]") -> None:
        rejected = result.get()
        self.written += size - len(rejected)
        for write, error in rejected:
            if error.status == 409 and write.lines.startswith(b'{"create"'):
                self.present += 1
            else:
                self.on_rejected(write.rejection(error))

    def _send(self, batch: list[Write]) -> _Rejected:
        rejected: _Rejected = []
        outage = Outage(self.retry_for)
        while True:
            failed = self._attempt(batch)
            rejected += [(write, error) for write, error in failed if not error.passing]
            again = [(write, error) for write, error in failed if error.passing]
            if not again:
                return rejected
            if len(again) < len(batch):
                outage = Outage(self.retry_for)
            outage.wait(again[0][1])
            batch = [write for write, _ in again]

    def _attempt(self, batch: list[Write]) -> _Rejected:
        path, body = index_path(self.index, "_bulk"), b"".join(write.lines for write in batch)
        try:
            answer = self.engine.request("POST", path, body, filter_path=_ANSWER, **self.parameters or {})
        except EngineError as error:
            # One document, say with too long an id, can spoil a request: halve it until that one is alone.
            spoiled = error.status in (400, 413)
            if not spoiled and not error.passing:
                raise
            if error.passing or len(batch) == 1:
                return [(write, error) for write in batch]
            return self._attempt(batch[: len(batch) // 2]) + self._attempt(batch[len(batch) // 2 :])
        failed = []
        for write, item in zip(batch, answer["items"], strict=True):
            (result,) = item.values()
            if "error" in result:
                cause = refusal(result["status"], result["error"])
                if result["status"] in (401, 403, 404) and not cause.passing:
                    raise cause  # no fault of this document: every other would fail too
                failed.append((write, cause))
        return failed


def _batches(writes: Iterable[Write]) -> Iterator[list[Write]]:
    batch: list[Write] = []
    size = 0
    try:
        for write in writes:
            if batch and (len(batch) == _BATCH_WRITES or size + len(write.lines) > _BATCH_BYTES):
                yield batch
                batch, size = [], 0
            batch.append(write)
            size += len(write.lines)
    except InputError:
        if batch:
            yield batch  # so that everything before the line that the error names is in
        raise
    if batch:
        yield batch
