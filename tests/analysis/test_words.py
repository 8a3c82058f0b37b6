"""One kind of fault a test."""

import pytest

from analyzer_service import Token
from tests.analysis.checks import checked, components, compounds, finds, marked, query, ranked


def test_three_streams_with_offsets(analyzer):
    analysis = checked(analyzer, "정보를 검색하는 시스템")
    assert list(analysis.components) == [Token("정보", 0, 2), Token("검색", 4, 6), Token("시스템", 9, 12)]
    assert analysis.compounds[0] == Token("정보검색", 0, 6)
    assert list(analysis.bigrams)[:3] == [Token("정보", 0, 2), Token("보검", 1, 5), Token("검색", 4, 6)]
    assert analysis.bigrams.terms[3:] == ["시스", "스템"]


@pytest.mark.parametrize("profile", ["default", "manual", "learned-g"])
@pytest.mark.parametrize(
    ("first", "particle", "second"),
    [("품질", "을", "관리"), ("온도", "를", "측정"), ("텀블러", "를", "세척")],
)
def test_every_spelling_gives_the_compound(analyzer, profile, first, particle, second):
    analyzer = analyzer.with_profile(profile)
    for text in (
        f"{first}{second}",
        f"{first} {second}",
        f"{first}의 {second}",
        f"{first}{particle} {second}하는",
        f"{first}{particle}{second}했다",
        f"{first}{second} 부서",
    ):
        assert components(analyzer, text)[:2] == [first, second], text
        assert first + second in compounds(analyzer, text), text


@pytest.mark.parametrize("profile", ["default", "manual", "learned-g"])
@pytest.mark.parametrize(
    ("text", "false"),
    [
        ("임원을 제외한 회의", "임원회의"),
        ("외국인을 배제한 선거", "외국인선거"),
        ("설탕이 없는 음료", "설탕음료"),
        ("창문 없는 교실", "창문교실"),
        ("회원이 아닌 고객", "회원고객"),
        ("독립을 못한 국가", "독립국가"),
        ("끝난 것은 품질. 관리는 다음", "품질관리"),
        ("품질\n관리", "품질관리"),
    ],
)
def test_no_false_compound(analyzer, profile, text, false):
    assert false not in compounds(analyzer.with_profile(profile), text)


def test_a_negative_word_can_still_be_part_of_a_compound(analyzer):
    assert "적용제외" in compounds(analyzer, "적용을 제외하는")


@pytest.mark.parametrize("ranking", ["bm25", "pnorm"])
@pytest.mark.parametrize(
    ("negated", "plain"),
    [
        ("비과세 소득", "과세 소득"),
        ("미등록 차량", "등록 차량"),
        ("부적합 판정", "적합 판정"),
        ("무허가건물", "허가건물"),
        ("불포화 지방", "포화 지방"),
        ("비대면진료", "대면진료"),
    ],
)
def test_a_negating_prefix_stays_on_its_noun(analyzer, ranking, negated, plain):
    assert components(analyzer, plain)[0] not in components(analyzer, negated)
    documents = [f"{negated} 안내", f"{plain} 안내", "다른 문서"]
    assert ranked(analyzer, negated, documents, ranking)[0] == documents[0]
    assert ranked(analyzer, plain, documents, ranking)[0] == documents[1]


@pytest.mark.parametrize(
    ("text", "wrong"), [("특기적성교육", "성교육"), ("시운전속력", "전속력"), ("대학생선교회", "생선")]
)
def test_overlapping_words(analyzer, text, wrong):
    terms = components(analyzer, text)
    assert wrong not in terms
    assert "".join(terms) == text


@pytest.mark.parametrize(
    "parts", ["쿠버네티스 클러스터", "블루투스 이어폰", "스마트폰 케이스", "컨테이너 이미지"]
)
def test_loanwords(analyzer, parts):
    assert components(analyzer, parts.replace(" ", "")) == components(analyzer, parts)
    assert components(analyzer, parts.replace(" ", ""))[-1] == parts.split()[-1]


@pytest.mark.parametrize("name", ["뮤렐리아", "크라뮤도", "젤피노가", "하느벨리", "퓨리나스", "보라케은"])
@pytest.mark.parametrize("particle", ["에서", "의", "에게도", "까지"])
def test_an_unknown_name_keeps_every_syllable_and_is_found_alone(analyzer, name, particle):
    in_sentence = components(analyzer, f"{name}{particle} 책")[:-1]
    assert "".join(in_sentence) == name
    assert finds(analyzer, name, name + particle)
    documents = [f"{name}{particle} 샀다", "시장에서 샀다"]
    assert ranked(analyzer, name, documents) == documents[:1]


@pytest.mark.parametrize(
    "word", ["사과", "고양이", "사자", "오리", "보리", "가지", "포도", "전문가", "경기도", "회의", "나이"]
)
def test_a_noun_alone_has_the_terms_that_it_has_in_a_sentence(analyzer, word):
    alone = components(analyzer, word)
    assert "".join(alone) == word
    for particle in ("가", "를", "는", "의", "와", "에서", "도", "로", "였다"):
        assert finds(analyzer, word, word + particle), particle
        assert components(analyzer, f"이 {word}{particle} 좋다")[1:-1] == alone, particle


@pytest.mark.parametrize(
    "text", ["전자계약)", "(전자계약", "“전자계약”,", "전자계약…", "#전자계약", "[전자계약]은"]
)
def test_punctuation_beside_a_word(analyzer, text):
    assert [each.terms for each in checked(analyzer, text)] == [
        each.terms for each in analyzer.analyze("전자계약")
    ]


def test_letters_and_digits(analyzer):
    assert components(analyzer, "갤럭시S24울트라") == ["갤럭시", *components(analyzer, "s24"), "울트라"]
    assert components(analyzer, "2.5톤 트럭") == ["2.5", "톤", "트럭"]
    assert components(analyzer, "1,200원") == components(analyzer, "1200원")
    assert components(analyzer, "C++ C# C API를") == ["c++", "c#", "c", "api"]


@pytest.mark.parametrize("separator", "ㆍ·/・,")
def test_separators(analyzer, separator):
    assert list(checked(analyzer, f"도로{separator}철도").components) == [("도로", 0, 2), ("철도", 3, 5)]


def test_other_scripts_are_kept(analyzer):
    assert components(analyzer, "β차단제")[0] == "β"
    assert components(analyzer, "Москва café हिन्दी") == ["москва", "café", "हिन्दी"]


@pytest.mark.parametrize(
    ("hanja", "reading"),
    [
        ("情報檢索", "정보검색"),
        ("女子", "여자"),
        ("音樂을", "음악을"),
        ("比率", "비율"),
        ("李舜臣", "이순신"),
        ("10年", "10년"),
    ],
)
def test_hanja_gives_the_terms_of_its_reading(analyzer, hanja, reading):
    assert list(checked(analyzer, hanja).components) == list(checked(analyzer, reading).components)


def test_a_verb_gives_its_stem_in_every_form(analyzer):
    assert (
        components(analyzer, "먹었다") == components(analyzer, "먹는") == components(analyzer, "먹고") != []
    )
    assert marked(analyzer, "아름다운")[0][0] == components(analyzer, "아름답다")[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("계약이 성립하는지 알고 싶어요", "계약 성립 알"),
        ("전쟁은 언제 시작되었는가?", "전쟁 시작"),
        ("서류가 필요한가요?", "서류 필요"),
        ("민주주의란 무엇인가", "민주주의"),
        ("어느나라 도시인가?", "나라 도시"),
        ("조합 설립인가", "조합 설립 인가"),
        ("몇개월", "개월"),
    ],
)
def test_a_question_gives_only_its_content(analyzer, text, expected):
    assert "".join(query(analyzer, text)) == expected.replace(" ", "")


@pytest.mark.parametrize(
    "noun", ["전문가", "산업단지", "수요", "과일가게", "하이데거", "나이로비주", "데모노이드"]
)
def test_a_noun_that_looks_like_grammar_keeps_every_syllable(analyzer, noun):
    assert "".join(components(analyzer, noun)) == "".join(components(analyzer, noun + "에서")) == noun


@pytest.mark.parametrize("verb", ["관리", "감독", "지배", "보호", "통제", "보고", "해체", "배당"])
def test_the_verbaliser_is_never_taken_for_the_end_of_its_noun(analyzer, verb):
    for ending in ("하는", "하고", "하였다", "되는"):
        assert components(analyzer, verb + ending) == [verb]


@pytest.mark.parametrize("text", ["처벌에 관한 법률", "품질이 관리되는 공장", "복용 중", "차량 미등록"])
def test_a_missing_space_changes_no_component(analyzer, text):
    assert components(analyzer, text.replace(" ", "")) == components(analyzer, text)


def test_one_syllable_is_no_bigram_but_joins_its_neighbour(analyzer):
    assert checked(analyzer, "뇌 질환, 뇌").bigrams.terms == ["뇌질", "질환"]
