import json
from contextlib import ExitStack, closing

import pytest

from analyzer_service import Analyzer
from localnode import Sidecar
from tests.service.client import TOKEN, Client

AWKWARD_DOCUMENTS = [
    {"_id": "emoji", "title": "😀👩‍👩‍👧 품질 안내", "text": "🎉🎉 올해의 😀 품질 보고서"},
    {
        "_id": "markup",
        "title": "<b>정보</b>",
        "text": "<img src=x onerror=\"document.title='run'\"> 정보 &amp;",
    },
    {"_id": "<i>untitled</i>", "text": "관리 기준"},
]


@pytest.fixture(scope="session")
def analyzer():
    return Analyzer()


@pytest.fixture(scope="session")
def plain_sidecar():
    with Sidecar() as sidecar:
        yield sidecar


@pytest.fixture(scope="session")
def guarded_sidecar(tmp_path_factory):
    """With a token, its own documents, and the profile that needs them."""
    docs = tmp_path_factory.mktemp("service") / "docs.jsonl"
    docs.write_text("".join(json.dumps(document) + "\n" for document in AWKWARD_DOCUMENTS))
    with Sidecar(["--docs", docs, "--profile", "learned-d"], env={"BOKHAP_TOKEN": TOKEN}) as sidecar:
        yield sidecar


@pytest.fixture
def connect():
    with ExitStack() as stack:
        yield lambda sidecar: stack.enter_context(closing(Client(sidecar)))


@pytest.fixture
def client(connect, plain_sidecar):
    return connect(plain_sidecar)
