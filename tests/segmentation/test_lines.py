import pytest

from analyzer_service.analysis.dictionary.entries import UserDictionary
from analyzer_service.segmentation.lines import segment_line
from analyzer_service.segmentation.methods import SegmentMethod

ENTRIES = {
    "품질관리": ("품질관리",),
    "뮤렐리아": ("뮤렐", "리아"),
    "c#": ("c#",),
    "app": ("app",),
    "정보": ("정보",),
    "대학": ("대학",),
}


@pytest.mark.parametrize("method", SegmentMethod)
def test_all_but_hangul_passes_through(splitting, method):
    line = " (정보검색)\tC++  2.5%,e-mail 情報 😀 "
    assert segment_line(line, splitting(method)) == line.replace("정보검색", "정보 검색")


@pytest.mark.parametrize("method", SegmentMethod)
def test_a_typed_space_stays_a_boundary(splitting, method):
    assert "아르 바" in segment_line("아르 바이트", splitting(method))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("품질관리", "품질관리"),
        ("생산품질관리부서", "생산 품질관리 부서"),
        ("(뮤렐리아)", "(뮤렐 리아)"),
        ("뮤렐리아에서", "뮤렐 리아 에서"),
        ("뮤렐리아품질관리", "뮤렐 리아 품질관리"),
        ("C#개발자", "C# 개발자"),
        ("품질 관리", "품질 관리"),
        # The same letters by chance
        ("수정보고", "수정 보고"),
        ("대학교", "대학교"),
        ("happy", "happy"),
    ],
)
def test_a_user_dictionary_overrides_the_method(splitting, line, expected):
    assert segment_line(line, splitting(), UserDictionary(ENTRIES)) == expected
