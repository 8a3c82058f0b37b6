import pytest

from analyzer_service.demo import DOCUMENTS
from analyzer_service.demo.tour import CONTESTED_QUERY, SPELLINGS
from analyzer_service.inputs.documents import read_documents
from analyzer_service.retrieval.ranking import Ranking
from analyzer_service.retrieval.searcher import Searcher
from tests.support import bokhap

ONE_DOCUMENT_A_SPELLING = {"d01", "d02", "d03", "d04", "d05"}


@pytest.fixture(scope="module")
def searcher(analyzer):
    return Searcher(read_documents(DOCUMENTS), analyzer)


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("ranking", ["bm25", "pnorm"])
def test_each_spelling_finds_all_five(searcher, spelling, ranking):
    assert {hit.id for hit in searcher.search(spelling, Ranking(ranking))} >= ONE_DOCUMENT_A_SPELLING


def test_the_five_come_before_documents_that_merely_have_both_words(searcher):
    assert {hit.id for hit in searcher.search(SPELLINGS[0], Ranking(), 5)} == ONE_DOCUMENT_A_SPELLING


def test_the_command_shows_the_spellings_and_both_rankings_even_in_an_ascii_locale(searcher):
    finished = bokhap("demo", env={"LC_ALL": "C", "PYTHONUTF8": "0", "COLUMNS": "100"})
    assert (finished.returncode, finished.stderr) == (0, "")
    for expected in (*SPELLINGS, *ONE_DOCUMENT_A_SPELLING, "«정보검색»"):
        assert expected in finished.stdout
    bm25, pnorm = (searcher.search(CONTESTED_QUERY, Ranking(name))[0] for name in ("bm25", "pnorm"))
    lines = finished.stdout.splitlines()
    assert any(f"{bm25.score:.3f}" in line and f"{pnorm.score:.3f}" in line for line in lines)
