import pytest

from analyzer_service import Analyzer


@pytest.fixture(scope="session")
def analyzer():
    return Analyzer()
