import pytest

from analyzer_service.training.words.conjugation import Conjugator

LISTED = {
    "듣": ["들어"],
    "받": ["받아"],
    "잡": ["잡아"],
    "돕": ["도와"],
    "낫": ["나아"],
    "그렇": ["그래"],
    "따르": ["따라"],
}


@pytest.mark.parametrize(
    ("stem", "spellings"),
    [
        ("먹", "먹"),
        ("보", "보 본 볼 봄 봅 봐 봤"),
        ("쓰", "쓰 쓴 쓸 씀 씁 써 썼"),
        ("모르", "모르 모른 모를 모름 모릅 몰라 몰랐"),
        ("따르", "따르 따른 따를 따름 따릅 따라 따랐"),
        ("살", "살 사 산 삽 삶"),
        ("맵", "맵 매우 매운 매울 매움 매워 매웠"),
        ("돕", "돕 도우 도운 도울 도움 도와 도왔"),
        ("붙잡", "붙잡"),
        ("알아듣", "알아듣 알아들"),
        ("받", "받"),
        ("낫", "낫 나"),
        ("그렇", "그렇 그러 그런 그럴 그럼 그래 그랬"),
    ],
)
def test_a_stem_conjugates_as_the_dictionary_shows_for_it_or_its_last_verb(stem, spellings):
    assert {spelling for spelling, _ in Conjugator(LISTED).forms(stem)} == set(spellings.split())
