import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzer_service import Analyzer
from analyzer_service.inputs.documents import Document
from analyzer_service.retrieval.highlight import merge_spans, snippet
from analyzer_service.retrieval.ranking import Ranking
from analyzer_service.retrieval.searcher import Searcher
from tests.support import bokhap

SPELLINGS = ["정보검색", "정보 검색", "정보의 검색", "정보를 검색하는 방법", "정보검색 시스템"]


@pytest.fixture(scope="module")
def searcher():
    documents = [Document(f"s{number}", "", text) for number, text in enumerate(SPELLINGS)]
    documents += [Document("titled", "😀 품질", "도시의 품질 관리"), Document("other", "", "도시 교통")]
    return Searcher(documents, Analyzer())


def marked(text, spans):
    return [text[start:end] for start, end in spans]


@pytest.mark.parametrize("ranking", ["bm25", "pnorm"])
@pytest.mark.parametrize("query", SPELLINGS)
def test_each_spelling_finds_them_all(searcher, query, ranking):
    assert sorted(hit.id for hit in searcher.search(query, Ranking(ranking))) == [
        "s0",
        "s1",
        "s2",
        "s3",
        "s4",
    ]


def test_title_and_text_are_marked_in_their_own_offsets(searcher):
    [hit] = searcher.search("품질", Ranking())
    assert (hit.title_spans, hit.text_spans) == ([(2, 4)], [(4, 6)])


def test_what_stands_under_not_is_not_marked(searcher):
    [hit] = searcher.search("관리 NOT 도시", Ranking("pnorm"))
    assert marked(hit.text, hit.text_spans) == ["관리"]


def test_spans_that_touch_become_one():
    assert merge_spans([(6, 8), (0, 2), (1, 2), (2, 4), (5, 5)]) == [(0, 4), (6, 8)]


def test_a_snippet_shows_where_most_of_the_query_is():
    text = "정보 " + "가 " * 200 + "정보 검색 " + "나 " * 200
    shown, spans = snippet(text, [(0, 2), (403, 405), (406, 408)], 40)
    assert marked(shown, spans) == ["정보", "검색"]
    assert shown[0] == shown[-1] == "…"


@given(st.lists(st.booleans(), max_size=80), st.integers(5, 30))
def test_a_snippet_marks_exactly_what_was_marked(flags, width):
    text = "".join("X" if flag else " " for flag in flags)
    shown, spans = snippet(text, merge_spans((at, at + 1) for at, flag in enumerate(flags) if flag), width)
    assert len(shown) <= width + 2
    assert "".join(marked(shown, spans)) == "X" * shown.count("X")
    assert bool(spans) == any(flags)


@pytest.fixture
def docs(tmp_path):
    path = tmp_path / "docs.csv"
    path.write_bytes("id,text\n[red]1,정보 [bold]:smile: \x1b[2J끝\n2,품질 관리\n".encode("cp949"))
    return path


def test_the_command_prints_json_lines_even_in_an_ascii_locale(docs):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = bokhap(
        "search", "품질", "--docs", docs, "--ranking", "pnorm", "--p", "inf", "--format", "jsonl", env=locale
    )
    expected = {
        "id": "2",
        "score": 1,
        "title": "",
        "text": "품질 관리",
        "title_spans": [],
        "text_spans": [[0, 2]],
    }
    assert json.loads(done.stdout) == {**expected, "rank": 1}


def test_the_table_marks_hits_and_obeys_nothing_in_them(docs):
    done = bokhap("search", "정보", "--docs", docs, env={"FORCE_COLOR": "", "TERM": "dumb"})
    assert "[red]1" in done.stdout
    assert "«정보» [bold]:smile: \ufffd[2J끝" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["정보 AND"], "missing before the end at position 7"),
        (["정보"], "either --docs PATH, or --engine URL"),
    ],
)
def test_the_command_refuses_bad_input(arguments, message):
    done = bokhap("search", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
