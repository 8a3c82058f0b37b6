import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzer_service.segmentation.methods import SpaceMethod

PIECES = st.sampled_from(
    ["나는", "학교에", "간다", " ", "\t", ".", ",", "a1", "\0", "\ud800", "😀", "Ð", "İ", "\u3000"]
)


@pytest.mark.parametrize(
    "sentence",
    [
        "아버지가 방에 들어가신다.",
        "비가 와서 우산을 살 수밖에 없었다.",
        "사과 3개와 배 2.5kg을 샀다.",
        "그는 문을 닫았다. 밖은 아직 어두웠다.",
        "동생은 빵, 우유, 달걀을 좋아한다.",
    ],
)
def test_spaces_are_restored(spacing, sentence):
    assert spacing()(sentence.replace(" ", "")) == sentence
    assert spacing()(sentence) == sentence


def test_a_missing_space_among_typed_ones_is_restored(spacing):
    assert spacing()("오늘은 날씨가좋아서 공원에 갔다.") == "오늘은 날씨가 좋아서 공원에 갔다."


@pytest.mark.parametrize("method", SpaceMethod)
def test_a_typed_space_stays(spacing, method):
    assert "학  교\t에" in spacing(method)("나는학  교\t에간다")


@pytest.mark.parametrize("method", SpaceMethod)
@pytest.mark.parametrize(
    "foreign",
    ["C++", "1,234.50", "user@example.com", "Hello,World.Again", "https://example.com/문서/a?b=1", "e\u0301"],
)
def test_no_space_enters_letters_digits_or_an_address(spacing, method, foreign):
    spaced = spacing(method)(f"우리는{foreign}를보고서.txt에적었다")
    assert foreign in spaced
    assert ".txt" in spaced


@pytest.mark.parametrize("method", SpaceMethod)
@settings(max_examples=50)
@given(line=st.lists(PIECES | st.characters(), max_size=20).map("".join))
def test_only_single_spaces_between_characters_are_added(spacing, method, line):
    pattern = re.sub(r"\S+|\s", lambda typed: " ?".join(map(re.escape, typed[0])), line)
    assert re.fullmatch(pattern, spacing(method)(line))


def test_a_long_line_is_spaced_as_its_sentences_are(spacing):
    line = " ".join(["그는 문을 닫고 천천히 계단을 내려갔다."] * 700)
    assert spacing()(line.replace(" ", "")) == line
