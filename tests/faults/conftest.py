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
    with Node(engine, own_sidecar.start().url, settings=SETTINGS) as running:
        running.request("PUT", "_ingest/pipeline/compounds", PIPELINE)
        yield running


@pytest.fixture
def victim(own_sidecar, own_node):
    """The sidecar of `own_node`, which answers whatever an earlier test did to it."""
    if not answers(f"{own_sidecar.url}/health"):
        own_sidecar.restart()
    await_analysis(own_node)
    return own_sidecar


@pytest.fixture
def name(own_node):
    yield from unique_index_name(own_node, "test")
