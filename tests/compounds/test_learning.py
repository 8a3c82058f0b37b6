"""Kwak et al. (2000) on corpora small enough to count by hand. A word is a noun unless it is a symbol."""

import math
from collections import Counter

import numpy as np
import pytest

from analyzer_service import InputError
from analyzer_service.compounds.corpus import encode
from analyzer_service.compounds.extraction import extract_rules
from analyzer_service.compounds.filters import ALPHA, FILTERS, Evidence
from analyzer_service.compounds.learning import learn
from analyzer_service.compounds.precision import learn_precision
from analyzer_service.compounds.rules import Rule
from analyzer_service.compounds.statistics import SeedInformation, Statistics


def corpus_of(lines):
    return encode(
        [(word, "") if word[0].isupper() else ("N", word) for word in line.split()]
        for line, times in lines.items()
        for _ in range(times)
    )


def extracted(lines, seeds):
    corpus = corpus_of(lines)
    extraction = extract_rules(corpus, corpus.pack_compounds(tuple(seed.split()) for seed in seeds))
    return {str(rule) for rule in extraction.rules}, extraction.negative


def test_the_rule_of_figure_3():
    lines = {"MAG<빨리> 정보 JKO<를> 검색 Y<하> ETM<는>": 3, "MAG<잘> 품질 JKO<를> 관리 Y<하> EF<다>": 3}
    assert extracted(lines, ["정보 검색", "품질 관리"]) == ({"MAG | N JKO<를> N | Y | 1 3"}, 0)


def test_three_noun_seeds():
    lines = {"a b JKG<의> c": 3, "x y JKG<의> z": 3}
    assert extracted(lines, ["a b c", "x y z"]) == ({"END | N N JKG<의> N | END | 1 2 4"}, 0)


@pytest.mark.parametrize("lines", [{"a b": 3, "x y": 2}, {"a b": 30, "x": 1, "y": 1}])
def test_a_rule_needs_two_seeds_more_than_twice_each(lines):
    assert extracted(lines, ["a b", "x y"]) == (set(), 0)


@pytest.mark.parametrize("border", ["END", "EC<고>", "EF<다>"])
def test_the_scope_ends_at_a_sentence_end_or_conjunctive_ending(border):
    assert extracted({f"a {border} b": 3, f"x {border} y": 3}, ["a b", "x y"]) == (set(), 0)


def test_rules_with_a_negative_word_are_discarded():
    assert extracted({"a V<없> ETM<는> b": 3, "x V<없> ETM<는> y": 3}, ["a b", "x y"]) == (set(), 1)


@pytest.fixture
def statistics():
    """20 nouns: a 7, b 6, c 4, d 3."""
    return Statistics.count(
        corpus_of({"a b": 3, "b c": 1, "a b c": 1, "a b c d": 1, "a": 2, "c JX d": 1, "d": 1})
    )


def test_only_complete_compounds_are_counted(statistics):
    compounds = statistics.pack([("a", "b"), ("b", "c"), ("a", "b", "c"), ("c", "d"), ("a", "new")])
    assert statistics.frequency(compounds).tolist() == [3, 1, 1, 0, 0]


def test_both_formulas_of_mutual_information(statistics):
    pair, triple, unseen = statistics.mutual_information(
        statistics.pack([("a", "b"), ("a", "b", "c"), ("b", "a")])
    )
    assert pair == pytest.approx(math.log2(0.15 / (0.35 * 0.3)))
    assert triple == pytest.approx(math.log2(0.05 / (0.35 * 0.3 * 0.2 + 0.35 * 0.05 + 0.15 * 0.2)))
    assert math.isnan(unseen)


def test_statistics_survive_saving(statistics):
    loaded = Statistics.from_bytes(statistics.to_bytes())
    compounds = [("a", "b"), ("b", "c"), ("a", "b", "c"), ("c", "d")]
    np.testing.assert_array_equal(
        loaded.mutual_information(loaded.pack(compounds)),
        statistics.mutual_information(statistics.pack(compounds)),
    )


@pytest.mark.parametrize(
    ("letter", "kept"),
    [
        ("a", [True, False, False]),
        ("b", [False, False, False]),
        ("c", [False, False, False]),
        ("d", [False, True, False]),
        ("h", [True, False, True]),
    ],
)
def test_filters(statistics, letter, kept):
    nouns = [("a", "b"), ("b", "c"), ("new", "words")]
    evidence = Evidence(
        nouns, [0.6 / ALPHA, 0.6 / ALPHA, 1.1 / ALPHA], statistics, SeedInformation(1, 1), Counter(ab=1, bc=2)
    )
    scores, thresholds = FILTERS[letter].judge(evidence)
    assert (scores >= thresholds).tolist() == kept


def test_head_and_modifier_frequency(statistics):
    evidence = Evidence([("a", "c"), ("b", "b")], [0, 0], statistics, SeedInformation(1, 1), Counter())
    assert FILTERS["e"].judge(evidence)[0].tolist() == [2, 3]
    assert FILTERS["f"].judge(evidence)[0].tolist() == [4, 1]


def test_modified_frequency_raises_precision_until_it_settles():
    corpus = corpus_of({"a b": 6, "a JKG b": 6, "x JKG y": 6, "p JKG q": 3, "other": 100})
    rule = Rule.parse("* | N JKG N | * | 1 3")
    cycles = list(learn_precision(corpus, [rule], Statistics.count(corpus), SeedInformation(1, 1)))
    # x y joins at 0.4 × 6 > 2; then p q at 0.8 × 3 > 2.
    assert [cycle.precisions[0] for cycle in cycles] == pytest.approx([0.4, 0.8, 1, 1])


def test_without_seeds_the_frequent_compounds_serve():
    learned = learn(
        corpus_of({"a b": 5, "x y": 4, "p q": 2, "a JKG<의> b": 3, "x JKG<의> y": 3}), None, lambda *_: None
    )
    assert learned.seeds_seen == 2
    assert set(map(str, learned.rules)) == {"END | N N | END | 1 2", "END | N JKG<의> N | END | 1 3"}


@pytest.mark.parametrize("lines", [{}, {"JX": 5}, {"a b": 2}])
def test_too_small_a_corpus_is_a_message(lines):
    with pytest.raises(InputError, match="too small"):
        learn(corpus_of(lines), None, lambda *_: None)
