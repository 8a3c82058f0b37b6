from itertools import combinations, pairwise
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzer_service.segmentation.bigrams import BigramCounts, BigramSegmenter, Constants
from analyzer_service.segmentation.gaps import cut_at
from analyzer_service.training.segmentation.bigram_counts import learn_bigrams
from analyzer_service.training.segmentation.corpus import Corpus

LINES = ["정보 검색", "정보 검색 정보", "정보검색 보정", "검색 보 정검", "색 정보"]
TABLES = learn_bigrams(Corpus(LINES), None)
COUNTS = BigramCounts(TABLES)


def follows(counts, previous, word):
    if previous not in counts.numbers or word not in counts.numbers:
        return 0
    return counts.follow_chance(counts.numbers[previous], counts.numbers[word])


def probability(words, model, constants):
    """The paper's formulas, word by word."""
    total = 1
    for previous, word, following in zip(["", *words], words, [*words[1:], ""], strict=False):
        edges = prod(
            COUNTS.boundary_chance(a[-1], b[0]) for a, b in pairwise([previous, word, following]) if a and b
        )
        inside = prod(1 - COUNTS.boundary_chance(a, b) for a, b in pairwise(word))
        own = (
            constants.scale * prod(map(COUNTS.character_chance, word)) * edges * (inside if model > 1 else 1)
        )
        share = constants.interpolation
        total *= (1 - share) * follows(COUNTS, previous, word) + share * own if model == 3 else own
    return total


def test_chances_are_relative_frequencies():
    overall = COUNTS.boundary_chance("없", "음")
    assert overall == pytest.approx((7 + 1) / (7 + 12 + 2))  # 7 pairs lie across a space and 12 inside a word
    assert COUNTS.boundary_chance("보", "검") == pytest.approx((2 + overall) / (2 + 1 + 1))
    assert COUNTS.boundary_chance("정", "보") == pytest.approx(overall / (5 + 1))
    assert follows(COUNTS, "정보", "검색") == 2 / 4
    assert follows(COUNTS, "검색", "색") == 0


@pytest.mark.parametrize("model", [1, 2, 3])
@settings(max_examples=60)
@given(text=st.text("정보검색힣", min_size=1, max_size=7), scale=st.sampled_from([0.1, 1, 4]))
def test_the_dynamic_programme_finds_the_most_probable_words(model, text, scale):
    constants = Constants(scale, 0.3)
    every_way = (
        cut_at(text, cuts) for n in range(len(text)) for cuts in combinations(range(1, len(text)), n)
    )
    best = max(probability(words, model, constants) for words in every_way)
    found = BigramSegmenter(COUNTS, model, constants).split(text)
    assert probability(found, model, constants) == pytest.approx(best, rel=1e-9, abs=0)


def test_counts_added_to_a_base_equal_those_of_both_texts():
    more = ["검색 엔진", "정보 검색 엔진"]
    added = learn_bigrams(Corpus(more), TABLES)
    together = learn_bigrams(Corpus(LINES + more), None)
    for name in ("character_pairs", "apart", "together", "words", "word_pair_counts"):
        assert added[name].tolist() == together[name].tolist()
    assert follows(BigramCounts(added), "검색", "엔진") == 2 / 5


@pytest.mark.parametrize("method", ["bigram-1", "bigram-2", "bigram-3"])
def test_the_papers_examples(splitting, spacing, method):
    assert splitting(method)("정보검색시스템") == ["정보", "검색", "시스템"]
    words = spacing(method)("우리는정보검색시스템을개발하였다").split()
    assert (words[0], words[-1]) == ("우리는", "개발하였다")
