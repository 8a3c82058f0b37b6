import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzer_service.segmentation.methods import SegmentMethod
from analyzer_service.segmentation.splitter import load_splitter

SYLLABLES = st.sampled_from("정보검색시스템의성교육비적") | st.characters(
    min_codepoint=0xAC00, max_codepoint=0xD7A3
)


@pytest.mark.parametrize(
    "parts",
    [
        "정보 검색 시스템",
        "손해 배상 청구권",
        # Affixes stay on their noun.
        "비과세 소득",
        "미등록 차량",
        "효율적 관리",
        # Another noun lies across the cut.
        "특기 적성 교육",
        "시운전 속력",
        "대학생 선교회",
        "여성 교육",
        # Loanwords
        "쿠버네티스 클러스터",
        "블루투스 이어폰",
        "스마트폰 케이스",
    ],
)
def test_a_compound_is_split_at_its_nouns(splitting, parts):
    expected = parts.split()
    assert splitting()("".join(expected)) == expected


def test_a_name_that_no_data_has_is_mostly_split_from_a_known_noun(splitting):
    split = splitting()
    names = ["뮤렐리아", "벨로티카", "젤피노스", "퓨리나스", "카르멜린", "오비탈론", "테라폰트", "루미아르"]
    nouns = ["신형", "화장품", "자동차", "중고", "신제품", "서비스", "매장", "최신"]
    found = [noun in split(text) for noun in nouns for name in names for text in (noun + name, name + noun)]
    assert sum(found) / len(found) > 0.75


@pytest.mark.parametrize(
    "noun",
    [
        "학교",
        "대학교",
        "가능성",
        "부적합",
        "아르바이트",
        "알고리즘",
        "프로그래밍",
        "뮤렐리아",
        "칼데노바",
        "탁서윤",
    ],
)
def test_a_simple_noun_or_a_name_stays_whole(splitting, noun):
    assert splitting()(noun) == [noun]


@pytest.mark.parametrize("text", ["C++", "정보検索", "정보 검색", "ㄱㄴㄷ", "가"])
def test_what_is_no_run_of_syllables_stays_whole(splitting, text):
    assert splitting()(text) == [text]


def test_frequency_tells_a_noun_from_a_noun_with_a_particle(shipped):
    frequency = load_splitter(shipped).frequency
    assert frequency("정보") > frequency("블루투스") > 0
    assert frequency("고양이") > 0
    assert frequency("정보를") == frequency("쿠버네티스의") == frequency("뮤렐리아") == frequency("") == 0


@pytest.mark.parametrize("method", SegmentMethod)
@settings(max_examples=60)
@given(noun=st.text(SYLLABLES, max_size=40))
def test_the_parts_join_to_the_noun(splitting, method, noun):
    parts = splitting(method)(noun)
    assert "".join(parts) == noun
    assert all(parts)


@pytest.mark.parametrize("method", SegmentMethod)
def test_a_long_run_is_split_into_short_parts(splitting, method):
    run = "품질관리" * 2000 + "아" * 2000
    parts = splitting(method)(run)
    assert "".join(parts) == run
    assert max(map(len, parts)) <= 20
