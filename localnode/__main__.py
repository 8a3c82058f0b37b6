"""`python -m localnode`: an engine with plugin and sidecar, set up and ready, until Ctrl-C."""

import argparse
import contextlib
import signal
import subprocess
import sys
import time
from pathlib import Path

from localnode import ENGINES, LocalNodeError, Node, Sidecar, find_engine
from localnode.accounts import give_to_node, node_can_reach
from localnode.process import is_free


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m localnode",
        description="Starts a local engine with the bokhap plugin and a sidecar, and runs `bokhap setup`.",
    )
    parser.add_argument("engine", nargs="?", default="elasticsearch", help=", ".join(map(str, ENGINES)))
    parser.add_argument("--port", type=int, default=9200, help="the engine's port (9200)")
    parser.add_argument("--sidecar-port", type=int, default=8750, help="the sidecar's port (8750)")
    parser.add_argument("--data", type=Path, metavar="DIR", help="keep the indices here between runs")
    parser.add_argument("--heap", default="1g", help="the engine's heap (1g)")
    parser.add_argument("--no-plugin", action="store_true", help="a stock engine and no sidecar")
    for option, metavar in (("--profile", "NAME"), ("--model", "DIR"), ("--user-dictionary", "FILE")):
        parser.add_argument(option, metavar=metavar, help="as for `bokhap serve`")
    return parser.parse_args()


def _data_settings(folder: Path | None) -> dict[str, str]:
    if folder is None:
        return {}
    # A folder of our own inside it, so that nothing of the user's changes its owner.
    own = folder.resolve() / "bokhap-node"
    own.mkdir(parents=True, exist_ok=True)
    if not node_can_reach(own.parent):
        raise LocalNodeError(f"under root the engine runs as nobody, who cannot reach {folder}")
    give_to_node(own)
    return {"path.data": str(own)}


def _run(arguments: argparse.Namespace, stack: contextlib.ExitStack) -> None:
    engine = find_engine(arguments.engine)
    ports = {"--port": arguments.port}
    if not arguments.no_plugin:
        ports["--sidecar-port"] = arguments.sidecar_port
    for option, port in ports.items():
        if not 0 < port < 65536 or not is_free(port):
            raise LocalNodeError(f"port {port} is not free: choose another with {option}")
    settings = _data_settings(arguments.data)
    if engine.name == "opensearch":
        settings["indices.query.bool.max_clause_count"] = "32768"  # see es_config/node-settings.yml
    print(f"Starting {engine}. The first run fetches it and builds the plugin.", file=sys.stderr)
    analysis = [
        f"--{name.replace('_', '-')}={value}"
        for name in ("profile", "model", "user_dictionary")
        if (value := getattr(arguments, name))
    ]
    sidecars = []
    if not arguments.no_plugin:
        sidecars.append(stack.enter_context(Sidecar(analysis, workers=2, port=arguments.sidecar_port)))
    addresses = [sidecar.url for sidecar in sidecars]
    node = Node(engine, addresses, settings=settings, heap=arguments.heap, quick=False, port=arguments.port)
    stack.enter_context(node)
    stack.callback(node.stop)
    setup = [sys.executable, "-m", "analyzer_service", "setup", "--engine", node.url]
    if subprocess.run([*setup, *(["--no-plugin"] if arguments.no_plugin else [])]).returncode:
        raise LocalNodeError("bokhap setup failed")
    print(f"engine   {node.url}  (log: {node.log_file})")
    for sidecar in sidecars:
        print(f"sidecar  {sidecar.url}  (log: {sidecar.log_file})")
    kept = f"stay in {arguments.data}" if arguments.data else "go with it (--data DIR keeps them)"
    print(f"Ready. Ctrl-C stops it, and the indices {kept}.", flush=True)
    while True:
        time.sleep(1)
        node.check_alive()
        for sidecar in sidecars:
            sidecar.check_alive()


def main() -> None:
    arguments = _parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with contextlib.suppress(KeyboardInterrupt), contextlib.ExitStack() as stack:
            _run(arguments, stack)
    except (LocalNodeError, OSError) as error:
        sys.exit(f"localnode: {error}")


if __name__ == "__main__":
    main()
