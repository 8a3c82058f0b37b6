import re
import unicodedata

import pytest
from playwright.sync_api import expect

from analyzer_service import demo
from analyzer_service.analysis.profiles import PROFILE_NAMES
from analyzer_service.analysis.streams import STREAM_NAMES
from analyzer_service.inputs.documents import read_documents
from analyzer_service.retrieval.ranking import Ranking
from analyzer_service.retrieval.searcher import Searcher
from tests.service.browser import chromium, find_chromium, settle
from tests.service.client import TOKEN
from tests.support import skip_unless

pytestmark = pytest.mark.browser

MIXED_COMPOUNDS = "정보를 검색하는 시스템의 품질관리 기준과 고양이 의자 양말"
MARKUP = "<img src=x onerror=\"document.title='run'\"><b>정보</b> &amp; 검색"

# The text of the cells that lie straight above each bar, by what is on the screen.
TEXT_ABOVE = """bars => bars.map(bar => {
  const { left, right } = bar.getBoundingClientRect();
  const middle = cell => (cell.getBoundingClientRect().left + cell.getBoundingClientRect().right) / 2;
  const cells = [...bar.closest('.line').querySelectorAll('.cell')];
  const above = cells.filter(cell => left < middle(cell) && middle(cell) < right);
  return above.map(cell => cell.textContent).join('');
})"""


@pytest.fixture(scope="module")
def browser():
    skip_unless(find_chromium(), "Chromium is not on PATH")
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser, plain_sidecar):
    """Opens the page. Any script error, blocked resource or request to another host fails the test."""
    pages, faults = [], []

    def open_page(sidecar=plain_sidecar, width=1100, locale="en-GB"):
        page = browser.new_page(viewport={"width": width, "height": 800}, locale=locale)
        pages.append(page)
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        page.on("request", lambda sent: sent.url.startswith(sidecar.url) or faults.append(sent.url))
        page.goto(sidecar.url)
        if sidecar is plain_sidecar:
            settle(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []


def enter(page, selector, text):
    page.fill(selector, text)
    settle(page)


def hit_ids(page, ranking):
    return page.locator(f"#{ranking} li").evaluate_all("hits => hits.map(hit => hit.dataset.id)")


def test_terms_stand_under_the_characters_that_they_came_from(visit, analyzer):
    page = visit()
    text = "😀👩‍👩‍👧 정보를 검색하는 𝒳 " + unicodedata.normalize("NFD", "품질관리")
    enter(page, "#text", text)
    for name, stream in zip(STREAM_NAMES, analyzer.analyze(text), strict=True):
        bars = page.locator(f".bars.{name} .bar")
        assert bars.all_text_contents() == stream.terms != []
        assert bars.evaluate_all(TEXT_ABOVE) == [text[start:end] for _, start, end in stream]


def test_candidates_show_their_rule_score_and_verdict(visit, analyzer):
    page = visit()
    page.select_option("#profile", "learned-a")
    enter(page, "#text", MIXED_COMPOUNDS)
    candidates = analyzer.with_profile("learned-a").explain(MIXED_COMPOUNDS)
    assert {candidate.kept for candidate in candidates} == {True, False}
    rows = [row.locator("th, td").all_text_contents() for row in page.locator("#candidates tbody tr").all()]
    for (term, verdict, score, rule, *_), candidate in zip(rows, candidates, strict=True):
        assert (term, verdict, rule) == (
            candidate.term,
            "Kept" if candidate.kept else "Rejected",
            candidate.rule,
        )
        assert (
            score == "–"
            if candidate.score is None
            else float(score) == pytest.approx(candidate.score, abs=0.006)
        )
    rejected = {candidate.term for candidate in candidates if not candidate.kept}
    assert set(page.locator(".bars.rejected .bar").all_text_contents()) == rejected


def test_both_rankings_are_the_searchers_and_the_keyboard_moves_p(visit, analyzer):
    page, searcher, query = visit(), Searcher(read_documents(demo.DOCUMENTS), analyzer), "정보 OR 품질 관리"
    enter(page, "#query", query)
    assert set(page.locator("#bm25 mark").all_text_contents()) >= {"정보", "품질 관리"}
    for key, p, shown in (("Home", 1, "1"), ("End", float("inf"), "∞")):
        page.press("#p", key)
        settle(page)
        assert page.text_content("#p-value") == shown
        for name in ("bm25", "pnorm"):
            hits = searcher.search(query, Ranking(name, p), 8)
            assert hit_ids(page, name) == [hit.id for hit in hits]
            scores = map(float, page.locator(f"#{name} .score").all_text_contents())
            assert list(scores) == pytest.approx([hit.score for hit in hits], abs=0.0006)


def test_mistakes_and_empty_results_are_explained(visit):
    page = visit()
    enter(page, "#query", "(정보 AND")
    expect(page.locator("#search [role=alert]")).to_contain_text("operand is missing")
    expect(page.locator("#bm25")).to_be_hidden()
    for query, said in (("zzzz", "No document matches"), ("", "Type a query")):
        enter(page, "#query", query)
        expect(page.locator("#search-summary")).to_contain_text(said)
    enter(page, "#text", "가" * 2001)
    expect(page.locator("#analysis [role=alert]")).to_contain_text("the limit is 2,000")
    page.context.set_offline(True)
    enter(page, "#text", "정보")
    expect(page.locator("#analysis [role=alert]")).to_contain_text("does not answer")


def test_with_a_token_and_own_documents_markup_stays_text_and_marks_follow_emoji(visit, guarded_sidecar):
    page = visit(guarded_sidecar)
    expect(page.locator("#token")).to_be_focused()
    page.fill("#token", "wrong")
    page.press("#token", "Enter")
    expect(page.locator("#page-problem")).to_contain_text("wrong")
    page.fill("#token", TOKEN)
    page.press("#token", "Enter")
    settle(page)
    expect(page.locator("#token-form")).to_be_hidden()

    enter(page, "#query", "품질")
    assert page.locator("#bm25 mark").all_text_contents() == ["품질", "품질"]

    enter(page, "#text", MARKUP)
    enter(page, "#query", f"{MARKUP} 관리")
    assert "".join(page.locator(".cell").all_text_contents()).replace(" ", "") == MARKUP.replace(" ", "")
    assert page.locator("#bm25 h4").all_text_contents() == ["<b>정보</b>", "<i>untitled</i>"]
    assert page.locator(".output :is(img, b, i)").count() == 0
    assert page.title() == "bokhap playground"


def test_a_narrow_screen_wraps_and_loses_no_term(visit, analyzer):
    page = visit()
    text = "품질관리정보검색시스템운영관리기준 " * 2 + "정보를 검색하는 시스템"
    enter(page, "#text", text)
    wide_lines = page.locator(".line").count()
    page.set_viewport_size({"width": 320, "height": 640})
    expect(page.locator(".line")).not_to_have_count(wide_lines)
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    assert (
        page.locator(".components .bar:not(.continued)").all_text_contents()
        == analyzer.analyze(text).components.terms
    )
    assert page.locator("#pnorm").bounding_box()["y"] > page.locator("#bm25").bounding_box()["y"]


def test_every_profiles_reasons_have_their_korean(visit, analyzer):
    fed = [analyzer.with_profile(name).for_collection([MIXED_COMPOUNDS]) for name in PROFILE_NAMES]
    reasons = {candidate.reason for each in fed for candidate in each.explain(MIXED_COMPOUNDS)}
    translate = "async reasons => reasons.map((await import('./static/wording.js')).sayReason)"
    korean = visit(locale="ko").evaluate(translate, sorted(reasons))
    assert len(korean) > 5
    assert [reason for reason in korean if re.search("[A-Za-z]{2}", reason)] == []


def test_the_page_speaks_the_browsers_language_and_switches(visit):
    page = visit(locale="ko-KR")
    assert page.get_attribute("html", "lang") == "ko"
    expect(page.get_by_label("한국어 문장")).to_be_visible()
    for said in page.locator("[data-say], .label, .reason").all_text_contents():
        assert re.search("[가-힣]", said)
    page.get_by_role("button", name="English").click()
    expect(page.get_by_role("list", name="Compounds").first).to_be_visible()
    page.reload()
    expect(page.get_by_label("A Korean sentence")).to_be_visible()
