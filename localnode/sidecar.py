"""A real `bokhap serve` that can be killed, hung and started again on the same port."""

import os
import signal
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

from localnode.process import LOOPBACK, Server, free_port, wait_until
from localnode.rest import answers
from localnode.service import Service


class Sidecar(Service):
    """`with Sidecar() as sidecar:` starts it. Its `url` is known before; `arguments` may change later."""

    def __init__(
        self,
        arguments: Sequence[str | Path] = (),
        *,
        workers: int = 1,
        port: int | None = None,
        env: Mapping[str, str] | None = None,
    ) -> None:
        self.arguments, self.workers, self.env = list(arguments), workers, dict(env or {})
        self.port = port or free_port()
        self.url = f"http://{LOOPBACK}:{self.port}"
        self._folder = tempfile.TemporaryDirectory(prefix="bokhap-sidecar-")
        self.log_file = Path(self._folder.name) / "output.log"

    @property
    def pid(self) -> int:
        """The id of gunicorn's master, whose children are the workers."""
        return self._running().pid

    def start(self, timeout: float = 120) -> Self:
        """Starts it unless it runs, and waits until it can analyse."""
        if self._server is None:
            command = [sys.executable, "-m", "analyzer_service", "serve", "--host", LOOPBACK]
            command += ["--port", str(self.port), "--workers", str(self.workers), *map(str, self.arguments)]
            # A token in the caller's shell would lock out nodes that were not told of it.
            inherited = {name: value for name, value in os.environ.items() if name != "BOKHAP_TOKEN"}
            self._server = Server(command, self.port, self.log_file, inherited | self.env)
        wait_until(self._is_ready, f"the sidecar at {self.url}", timeout)
        return self

    def restart(self) -> Self:
        self.kill()
        return self.start()

    def pause(self) -> None:
        """Hangs it: connections are still accepted, and never answered."""
        self._running().signal_all(signal.SIGSTOP)

    def resume(self) -> None:
        self._running().signal_all(signal.SIGCONT)

    def close(self) -> None:
        self.kill()
        self._folder.cleanup()

    def _is_ready(self) -> bool:
        self.check_alive()
        return answers(f"{self.url}/health")
