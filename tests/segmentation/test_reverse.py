import pytest

from analyzer_service.segmentation.reverse import ReverseSegmenter, derive_affixes, preference_patterns

ROOTS = ["과학", "경제", "역사", "논리", "정치"]
# Five uses each make 비 a prefix and 적 a suffix.
DERIVED = dict.fromkeys([*ROOTS, *("비" + root for root in ROOTS), *(root + "적" for root in ROOTS)], 1)


def split(noun, *nouns, **counted):
    return " ".join(ReverseSegmenter(DERIVED | dict.fromkeys(nouns, 1) | counted).split(noun))


@pytest.mark.parametrize("parts", ["특기 적성 교육", "시운전 속력", "민주주의", "수신 제가 치국 평천하"])
def test_the_papers_worked_examples(splitting, parts):
    assert splitting("reverse")(parts.replace(" ", "")) == parts.split()


def test_the_longest_noun_wins():
    assert split("민주주의국가", "민주", "주의", "민주주의", "국가") == "민주주의 국가"


def test_matching_starts_at_the_end():
    assert split("국립중앙도서관장", "국립중앙", "국립중앙도", "서관장", "도서관장") == "국립중앙 도서관장"


def test_monosyllables_are_not_in_the_dictionary():
    assert split("손가방끈", "손", "가방", "끈") == "손가 방끈"


def test_dictionary_nouns_come_before_derived_ones():
    assert split("특기적성교육", "특기", "적성", "교육", "성교육") == "특기 적성 교육"


def test_frequency_decides_between_readings_of_equal_length():
    assert split("시운전속력", "시운", "전속력", 시운전=9, 속력=9) == "시운전 속력"
    assert split("시운전속력", "시운전", "속력", 시운=9, 전속력=9) == "시운 전속력"


def test_affixes_stay_on_their_noun():
    assert split("합리적선택", "합리", "선택") == "합리적 선택"
    assert split("자료비공개", "자료", "공개") == "자료 비공개"
    assert split("비합리적", "합리") == "비합리적"


def test_an_affix_needs_five_uses_and_five_times_as_many_on_its_side():
    assert derive_affixes(DERIVED) == ({"비"}, {"적"})
    assert derive_affixes(DERIVED | {"과학비": 1}) == ({"비"}, {"적"})
    assert derive_affixes(DERIVED | {"과학비": 1, "경제비": 1}) == (set(), {"적"})
    assert derive_affixes({noun: 1 for noun in DERIVED if noun != "정치적"}) == ({"비"}, set())


def test_a_pattern_mends_a_dead_end_of_the_longest_match():
    assert split("여름방학교재", "여름", "방학", "교재", "학교재") == "여름 방학 교재"


def test_unknown_words_force_the_preferred_pattern():
    assert split("뮤렐리아칼데노") == "뮤렐 리아 칼데노"
    assert split("뮤렐리아칼교재", "교재") == "뮤렐리 아칼 교재"
    assert split("뮤렐리") == "뮤렐리"


def test_patterns_add_up_to_their_length():
    assert preference_patterns(11)[:2] == [(2, 2, 2, 2, 3), (3, 2, 2, 2, 2)]
    assert preference_patterns(12)[:2] == [(2, 2, 2, 2, 2, 2), (3, 2, 2, 2, 3)]
    for length in range(3, 30):
        assert [sum(pattern) for pattern in preference_patterns(length)] == [length] * 3
