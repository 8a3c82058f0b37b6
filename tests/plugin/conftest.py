import pytest

from analyzer_service import Analyzer
from tests.nodes import unique_index_name


@pytest.fixture(scope="session")
def analyzer():
    return Analyzer()


@pytest.fixture(scope="module")
def module_index(node):
    yield from unique_index_name(node, "test")


@pytest.fixture
def full_node(shared_node):
    """The one distribution here that has the usual modules, analysis-common among them."""
    return shared_node("opensearch-3")


@pytest.fixture
def full_index(full_node):
    yield from unique_index_name(full_node, "test")
