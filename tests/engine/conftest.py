import json
import logging
import sys
from typing import NamedTuple

import pytest

from analyzer_service import Analyzer
from analyzer_service.cli.main import main
from localnode import Node
from tests.engine.samples import DOCUMENTS, write_documents
from tests.nodes import runnable, unique_index_name


class Finished(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def rows(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command in this process, which saves importing two clients for each call."""

    def run(*arguments, code=0):
        monkeypatch.setattr(sys, "argv", ["bokhap", *map(str, arguments)])
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as ended:
            patch.setattr(logging.getLogger("analyzer_service"), "handlers", [])
            main()
        finished = Finished(ended.value.code, *capsys.readouterr())
        assert code in (finished.code, None), finished
        return finished

    return run


@pytest.fixture(scope="session")
def analyzer():
    return Analyzer()


@pytest.fixture(scope="session")
def documents_file(tmp_path_factory):
    return write_documents(tmp_path_factory.mktemp("engine") / "documents.jsonl", DOCUMENTS)


@pytest.fixture
def own_templates(node):
    """Removes the templates that a test adds."""

    def names():
        return {each["name"] for each in node.request("GET", "_index_template")["index_templates"]}

    before = names()
    yield
    for name in names() - before:
        node.request("DELETE", f"_index_template/{name}")


@pytest.fixture(scope="session")
def plain_node():
    """No plugin, and no module either."""
    with Node(runnable("opensearch-2")) as node:
        yield node


@pytest.fixture
def plain_index(plain_node):
    yield from unique_index_name(plain_node, "test")
