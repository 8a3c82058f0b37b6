"""A real engine node in a temporary folder, on loopback."""

import contextlib
import json
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from localnode.accounts import give_to_node, new_node_folder, node_account
from localnode.engines import Engine, find_engine, plugin_zip, run
from localnode.process import LOOPBACK, LocalNodeError, Server, free_port, wait_until
from localnode.rest import answers, send
from localnode.service import Service

# A short-lived node spends most of its time compiling and verifying code that it hardly runs.
_QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:-AlwaysPreTouch -Xverify:none"


class Node(Service):
    """`with Node(engine, sidecar.url) as node:` starts it, and removes it afterwards.

    With no sidecar address the node has no bokhap plugin. `settings` may change between starts.
    `quick` trades peak speed for a cheap start: turn it off in a benchmark.
    """

    def __init__(
        self,
        engine: Engine | str,
        sidecars: str | Sequence[str] = (),
        *,
        settings: Mapping[str, Any] | None = None,
        extra_plugins: Sequence[Path] = (),
        heap: str = "512m",
        quick: bool = True,
        port: int | None = None,
    ) -> None:
        self.engine = find_engine(engine)
        if missing := self.engine.missing_tool():
            raise LocalNodeError(missing)
        self.port, self.transport_port = port or free_port(), free_port()
        self.url = f"http://{LOOPBACK}:{self.port}"
        self.name = f"node-{self.port}"
        self.settings = self._base_settings()
        plugins = list(extra_plugins)
        if sidecars:
            self.settings["bokhap.url"] = [sidecars] if isinstance(sidecars, str) else list(sidecars)
            plugins.append(plugin_zip(self.engine))
        self.settings.update(settings or {})
        self._java_options = f"-Xms{heap} -Xmx{heap} {_QUICK_JVM if quick else ''}"
        self.home = new_node_folder()
        self.log_file = self.home / "output.log"
        with self._closed_on_error():
            self._install(plugins)

    @property
    def pid(self) -> int:
        """The id of the engine's JVM; Elasticsearch has a launcher in front of it."""
        return int((self.home / "node.pid").read_text())

    def start(self, wait: bool = True) -> Self:
        """Starts it unless it runs. Its data outlives `stop` and `kill`."""
        if self._server is None:
            name = self.engine.name
            lines = [f"{key}: {json.dumps(value)}\n" for key, value in self.settings.items()]
            (self.home / "config" / f"{name}.yml").write_text("".join(lines))
            (self.home / "node.pid").unlink(missing_ok=True)
            give_to_node(self.home)
            command = [str(self.home / "bin" / name), "-p", str(self.home / "node.pid")]
            env = self._environment(self._java_options)
            self._server = Server(command, self.port, self.log_file, env, cwd=self.home, **node_account())
        if wait:
            self.wait_for()
        return self

    def wait_for(self, status: str = "red", nodes: int = 1, timeout: float = 180) -> None:
        """Waits for a cluster of this health or better. Red means just that it has formed."""
        # The index list is refused until the node has read its stored state; health is not.
        checks = (f"_cluster/health?wait_for_status={status}&wait_for_nodes=>={nodes}&timeout=1s", "_alias")

        def is_ready() -> bool:
            self.check_alive()
            return all(answers(f"{self.url}/{check}") for check in checks)

        wait_until(is_ready, f"{self.engine} at {self.url} to be {status} or better", timeout)

    def restart(self, wait: bool = True) -> Self:
        self.kill()
        return self.start(wait)

    def close(self) -> None:
        self.kill()
        shutil.rmtree(self.home, ignore_errors=True)

    def send(self, method: str, path: str, body: Any = None, timeout: float = 120) -> tuple[int, Any]:
        """Status and answer of a plain HTTP request. A list as body goes as NDJSON."""
        return send(method, f"{self.url}/{path.lstrip('/')}", body, timeout)

    def request(self, method: str, path: str, body: Any = None, timeout: float = 120) -> Any:
        """The answer of a request that must succeed."""
        status, answer = self.send(method, path, body, timeout)
        if status >= 400:
            raise LocalNodeError(f"{method} {path} gave {status}: {answer}")
        return answer

    def tool(self, name: str, *arguments: str, stdin: str = "") -> str:
        """Runs one of the engine's own tools, such as `keystore`, `plugin` or `users`."""
        give_to_node(self.home)
        command = [str(self.home / "bin" / f"{self.engine.name}-{name}"), *arguments]
        return run(command, self.home, input=stdin, env=self._environment(_QUICK_JVM), **node_account())

    def _base_settings(self) -> dict[str, Any]:
        settings = {
            "cluster.name": f"bokhap-{self.port}",
            "node.name": self.name,
            "network.host": LOOPBACK,
            "http.port": self.port,
            "transport.port": self.transport_port,
            "discovery.type": "single-node",
            "cluster.routing.allocation.disk.threshold_enabled": False,
        }
        if self.engine.name == "elasticsearch":
            settings["xpack.security.enabled"] = False
        return settings

    def _install(self, plugins: Sequence[Path]) -> None:
        shutil.copytree(self.engine.distribution(), self.home, copy_function=_share_jar, dirs_exist_ok=True)
        self.home.chmod(0o700)  # it holds the node's data and any token
        (self.home / "tmp").mkdir()
        # Copied first, because the node's user may not be able to read them where they are.
        copies = [Path(shutil.copy(plugin, self.home / "tmp")) for plugin in plugins]
        if copies:
            self.tool("plugin", "install", "--batch", *(copy.as_uri() for copy in copies))

    def _environment(self, java_options: str) -> dict[str, str]:
        prefix = self.engine.variable_prefix
        return {
            "PATH": os.defpath,
            "HOME": str(self.home),
            "LANG": "C.UTF-8",
            "CLI_JAVA_OPTS": _QUICK_JVM,
            f"{prefix}_JAVA_HOME": str(self.engine.java_home()),
            f"{prefix}_JAVA_OPTS": java_options,
            f"{prefix}_TMPDIR": str(self.home / "tmp"),
        }


def _share_jar(source: str, target: str) -> None:
    """Jars are most of a distribution and are never written, so nodes share them where they can."""
    if source.endswith(".jar"):
        with contextlib.suppress(OSError):
            os.link(source, target)
            return
    shutil.copy(source, target)


@contextlib.contextmanager
def cluster(
    engine: Engine | str, sidecars: Sequence[str | Sequence[str]], **options: Any
) -> Iterator[list[Node]]:
    """One node for each item of `sidecars`, joined. Only the first can be master, so the others may die."""
    with contextlib.ExitStack() as stack:
        nodes = []
        for addresses in sidecars:
            nodes.append(Node(engine, addresses, **options))
            stack.callback(nodes[-1].close)
        first = nodes[0]
        role = "master" if first.engine.name == "elasticsearch" else "cluster_manager"
        first.settings[f"cluster.initial_{role}_nodes"] = [first.name]
        for node in nodes:
            del node.settings["discovery.type"]
            node.settings["cluster.name"] = first.settings["cluster.name"]
            node.settings["discovery.seed_hosts"] = [f"{LOOPBACK}:{first.transport_port}"]
            if node is not first:
                node.settings["node.roles"] = ["data", "ingest"]
            node.start(wait=False)
        for node in nodes:
            node.wait_for(nodes=len(nodes))
        yield nodes
