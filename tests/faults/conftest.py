import contextlib
from pathlib import Path

import pytest

from localnode import Node, Sidecar
from localnode.rest import answers
from tests.faults.load import PIPELINE, SETTINGS, TOKEN, await_analysis
from tests.nodes import plugin_from, unique_index_name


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
def own_node(engine, own_sidecar, tmp_path_factory):
    """Its token is in the keystore, which wins over the one in its settings.

    Elasticsearch runs with security. OpenSearch's security plugin has no test distribution, so a small
    one does to the request's headers what that does.
    """
    settings = SETTINGS | {"bokhap.token": f"{TOKEN}-of-old"}
    plugins = []
    if engine.name == "opensearch":
        source = Path(__file__).with_name("HeaderDropping.java")
        plugins.append(plugin_from(source, engine, tmp_path_factory.mktemp("headers")))
    else:
        settings |= {"xpack.security.enabled": True, "xpack.security.authc.anonymous.roles": "superuser"}
    with contextlib.closing(Node(engine, own_sidecar.url, settings=settings, extra_plugins=plugins)) as node:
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
