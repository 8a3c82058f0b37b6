"""What a node and a sidecar share: they can be stopped or killed, and started again."""

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from pathlib import Path
from typing import Self

from localnode.process import LocalNodeError, Server


class Service(ABC):
    """A `with` block starts it, and kills it and removes its files afterwards."""

    log_file: Path
    _server: Server | None = None

    @abstractmethod
    def start(self) -> Self: ...

    @abstractmethod
    def close(self) -> None: ...

    def __enter__(self) -> Self:
        with self._closed_on_error():
            return self.start()

    def __exit__(self, *_: object) -> None:
        self.close()

    def check_alive(self) -> None:
        self._running().check_alive()

    def stop(self) -> None:
        if self._server:
            self._server.stop()
        self._server = None

    def kill(self) -> None:
        if self._server:
            self._server.kill()
        self._server = None

    def log(self) -> str:
        return self.log_file.read_text(errors="replace")

    def _running(self) -> Server:
        if self._server is None:
            raise LocalNodeError(f"the {type(self).__name__.lower()} is not running")
        return self._server

    @contextlib.contextmanager
    def _closed_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.close()
            raise
