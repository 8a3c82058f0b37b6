"""Servers as process groups that never outlive the program that started them."""

import contextlib
import os
import random
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

LOOPBACK = "127.0.0.1"
# Below the range for outgoing connections, one of which could take a server's port during a restart.
_PORTS = range(20_000, 32_000)
_handed_out: set[int] = set()

Result = TypeVar("Result")


class LocalNodeError(Exception):
    """A node or a sidecar could not be fetched, built or started."""


def is_free(port: int) -> bool:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OSError:
            return False
    return True


def free_port() -> int:
    """A loopback port that nothing listens on and that this program has not been given before."""
    for port in random.SystemRandom().sample(_PORTS, 200):
        if port not in _handed_out and is_free(port):
            _handed_out.add(port)
            return port
    raise LocalNodeError("found no free port on loopback")


def wait_until(condition: Callable[[], Result], what: str, timeout: float = 60) -> Result:
    """Polls until `condition` gives something true, and returns that."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise LocalNodeError(f"waited {timeout:g} s for {what}")
        time.sleep(0.1)
    return result


class Server:
    """A command that listens on a port, with every process that it starts."""

    def __init__(
        self, command: Sequence[str], port: int, log: Path, env: Mapping[str, str], **options: Any
    ) -> None:
        if not is_free(port):
            raise LocalNodeError(f"port {port} is in use")
        self._port, self._log = port, log
        with log.open("ab") as output:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                env=env,
                start_new_session=True,
                **options,
            )
        self.pid = self._process.pid
        # The pipe closes when this program ends, even by SIGKILL, and the guard then ends the group.
        self._guard = subprocess.Popen(
            ["sh", "-c", f"read _; kill -s KILL -- -{self.pid}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def check_alive(self) -> None:
        if self._process.poll() is not None:
            tail = "\n".join(self._log.read_text(errors="replace").splitlines()[-40:])
            raise LocalNodeError(f"the server ended with code {self._process.returncode}:\n{tail}")

    def signal_all(self, number: int) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, number)

    def stop(self, timeout: float = 60) -> None:
        self.signal_all(signal.SIGCONT)
        self._process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout)
        self.kill()

    def kill(self) -> None:
        self.signal_all(signal.SIGKILL)
        self._process.wait()
        self._guard.kill()
        self._guard.communicate()
        wait_until(lambda: is_free(self._port), f"port {self._port} to close")
