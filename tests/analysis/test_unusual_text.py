import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzer_service import InputError
from analyzer_service.limits import MAX_TEXT_CHARACTERS
from analyzer_service.memo import Memo
from tests.analysis.checks import checked, components, marked

PIECES = [
    "정보",
    "검색",
    "를",
    "의",
    "하는",
    "뮤렐",
    "샀다",
    "C++",
    "2.5",
    "톤",
    "情報",
    " ",
    "\n",
    ".",
    "(",
    "ㆍ",
    "㈜",
    "ﬃ",
]
PIECES += [
    "\u200b",
    "\u0301",
    "\u1112",
    "\u1161",
    "\u11ab",
    "\0",
    "\ud800",
    "😀",
    "İ",
    "①",
    "ß",
    "\u3164",
    "¨",
]
TEXTS = st.lists(
    st.sampled_from(PIECES) | st.characters() | st.characters(min_codepoint=0xAC00, max_codepoint=0xD7A3),
    max_size=60,
).map("".join)


def all_terms(analyzer, text):
    return [stream.terms for stream in checked(analyzer, text)]


@pytest.mark.parametrize(
    "text",
    [
        unicodedata.normalize("NFD", "abc 품질의 관리"),
        "ＡＢＣ 품질의\u3000관리",
        "abc 품\u200b질의\xa0관\xad리",
        "\ufeffABC\t품질의\0관리\x7f",
        "abc 푸\u11b7질의 관리",
    ],
)
def test_other_forms_give_the_clean_terms(analyzer, text):
    assert all_terms(analyzer, text) == all_terms(analyzer, "abc 품질의 관리")


def test_offsets_point_into_the_text_as_given(analyzer):
    quality, control = (unicodedata.normalize("NFD", word) for word in ("품질", "관리"))
    assert marked(analyzer, f"😀\ud800 ㎞ {quality}의 \0{control}") == [
        ("km", "㎞"),
        ("품질", quality),
        ("관리", control),
    ]


def test_an_enclosed_number_does_not_join_its_neighbour(analyzer):
    assert "2020" in components(analyzer, "①2020년")


@settings(max_examples=400)
@given(TEXTS)
def test_any_text_gives_valid_streams(analyzer, text):
    checked(analyzer, text)


@given(TEXTS, st.sampled_from(["default", "manual", "learned-a", "learned-e", "learned-h"]))
@settings(max_examples=60)
def test_explain_keeps_what_analyze_gives(analyzer, text, profile):
    analyzer = analyzer.with_profile(profile)
    kept = [candidate[:3] for candidate in analyzer.explain(text) if candidate.kept]
    assert kept == list(analyzer.analyze(text).compounds)


@given(
    st.lists(
        st.sampled_from(["정보", "검색", "를", "의", " ", "하는", "품질", "뮤렐", "에서", "café"]),
        max_size=12,
    ).map("".join)
)
def test_decomposed_text_marks_the_same_characters(analyzer, text):
    decomposed = marked(analyzer, unicodedata.normalize("NFD", text))
    assert [(term, unicodedata.normalize("NFC", span)) for term, span in decomposed] == marked(analyzer, text)


@pytest.mark.parametrize("unit", ["가", "정보검색", "a", "7", "情", "가1", "\u0301", "에서"])
def test_a_long_run_gives_short_terms(analyzer, unit):
    checked(analyzer, unit * (30_000 // len(unit)))


def test_a_long_run_of_nouns_loses_none(analyzer):
    assert components(analyzer, "정보검색시스템" * 200) == ["정보", "검색", "시스템"] * 200


def test_a_text_past_the_limit_is_refused(analyzer):
    with pytest.raises(InputError, match="limit is 2,000,000"):
        analyzer.analyze("가" * (MAX_TEXT_CHARACTERS + 1))


def test_threads_get_the_same_result(analyzer):
    texts = [f"{chr(0xAC00 + 37 * n)}렐리아에서 정보를 검색하는 {n}번째 사람" for n in range(200)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(analyzer.analyze, texts)) == [analyzer.analyze(text) for text in texts]


def test_a_memo_stays_within_its_capacity():
    memo = Memo(str.upper, capacity=3)
    assert [memo[key] for key in "abcdea"] == list("ABCDEA")
    assert len(memo) <= 3
    assert memo["x" * 100] == "X" * 100
    assert "x" * 100 not in memo
