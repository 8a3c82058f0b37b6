from functools import cache

import pytest

from analyzer_service.model.folder import SEGMENTATION, open_model
from analyzer_service.segmentation.methods import load_segment_method, load_space_method


@pytest.fixture(scope="session")
def shipped():
    return open_model().path / SEGMENTATION


@pytest.fixture(scope="session")
def splitting(shipped):
    """The shipped model's splitter for a method's name."""
    return cache(lambda method="default": load_segment_method(method, shipped))


@pytest.fixture(scope="session")
def spacing(shipped):
    return cache(lambda method="default": load_space_method(method, shipped))
