"""Each command that reads documents takes several files and the column options."""

import json

import pytest

from localnode import Sidecar
from localnode.rest import send
from tests.support import bokhap

COLUMNS = ("--id-column", "코드", "--title-column", "", "--text-column", "답변")


@pytest.fixture
def files(tmp_path):
    (tmp_path / "a.csv").write_text("질문,코드,답변\n배송,가,환불 안내\n환불,나,전화 상담\n", "cp949")
    (tmp_path / "b.csv").write_text("질문,코드,답변\n취소,다,환불 기간 안내\n", "utf-8")
    return tmp_path / "a.csv", tmp_path / "b.csv"


def values(done, name):
    assert done.returncode == 0, done.stderr
    return [json.loads(line)[name] for line in done.stdout.splitlines()]


def test_search(files):
    search = ("search", "환불", "--docs", files[0], "--docs", files[1], "--format", "jsonl")
    assert values(bokhap(*search, *COLUMNS), "id") == ["가", "다"]
    assert sorted(values(bokhap(*search), "id")) == ["a.csv:1", "a.csv:2", "b.csv:1"]


def test_evaluate_remarks_on_a_file_once(files, tmp_path):
    (tmp_path / "topics").write_text("q1\t기간\n", "utf-8")
    (tmp_path / "qrels").write_text("q1 0 다 1\n", "utf-8")
    judged = ("--topics", tmp_path / "topics", "--qrels", tmp_path / "qrels", "--format", "jsonl")
    done = bokhap("evaluate", "--docs", files[0], "--docs", files[1], *judged, *COLUMNS[:2])
    assert (values(done, "documents"), values(done, "ndcg_at_10")) == ([3, 3], [1, 1])
    assert done.stderr.count("a.csv: the id is '코드'") == 1


def test_serve(files):
    with Sidecar(["--docs", files[0], "--docs", files[1], *COLUMNS]) as sidecar:
        _, found = send("POST", f"{sidecar.url}/v1/playground/search", {"query": "환불"})
    assert [hit["id"] for hit in found["bm25"]] == ["가", "다"]


@pytest.mark.parametrize("command", [["serve"], ["search", "환불"]])
def test_the_options_need_documents(command):
    assert "go with --docs" in bokhap(*command, *COLUMNS).stderr
