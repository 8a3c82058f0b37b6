import contextlib

import pytest

from localnode import Node, Sidecar
from localnode.rest import answers
from tests.faults.load import PIPELINE, SETTINGS, TOKEN, await_analysis
from tests.nodes import unique_index_name


@pytest.fixture(scope="session")
def dictionary(tmp_path_factory):
    path = tmp_path_factory.mktemp("faults") / "words.txt"
    path.write_text("")
    return path


@pytest.fixture(scope="session")
def own_sidecar(dictionary):
    with Sidecar(["--user-dictionary", dictionary], env={"BOKHAP_TOKEN": TOKEN}) as running:
        yield running


@pytest.fixture(scope="session")
def own_node(engine, own_sidecar):
    """Its token is in the keystore, which wins over the one in its settings."""
    settings = SETTINGS | {"bokhap.token": f"{TOKEN}-of-old"}
    if engine.name == "elasticsearch":
        settings |= {"xpack.security.enabled": True, "xpack.security.authc.anonymous.roles": "superuser"}
    with contextlib.closing(Node(engine, own_sidecar.url, settings=settings)) as node:
        node.tool("keystore", "add", "--force", "--stdin", "bokhap.secure_token", stdin=TOKEN)
        node.start().request("PUT", "_ingest/pipeline/compounds", PIPELINE)
        yield node


@pytest.fixture
def victim(own_sidecar, own_node):
    """The sidecar of `own_node`, which answers whatever an earlier test did to it."""
    if not answers(f"{own_sidecar.url}/health"):
        own_sidecar.restart()
    await_analysis(own_node)
    return own_sidecar


@pytest.fixture
def name(own_node):
    logged = len(own_node.log())
    yield from unique_index_name(own_node, "test")
    # pytest shows this when the test has failed.
    print(*(line for line in own_node.log()[logged:].splitlines() if line.startswith("[")), sep="\n")
