from dataclasses import replace
from functools import reduce
from itertools import pairwise
from operator import getitem

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzer_service.compounds.matcher import RuleMatcher
from analyzer_service.compounds.rules import MANUAL_RULES, Rule, with_fallbacks
from analyzer_service.compounds.symbols import tag_of

RULES = [
    *MANUAL_RULES,
    *map(Rule.parse, ["END | N N N | JKO | 1 2 3", "JKG | N N N | * | 1 3", "N | N JKO<를> N | END | 1 3"]),
]


def matched(symbols):
    state, nouns, found = RuleMatcher(RULES).start, [], set()
    for place, symbol in enumerate([*symbols, "END"]):
        state = state[symbol]
        for first, last, middle, rules in state.matches:
            found |= {(rule, *(nouns[back] for back in (first, middle, last) if back)) for rule in rules}
        if symbol == "N":
            nouns.append(place)
    return found


def matched_one_by_one(symbols):
    padded = ["END", *symbols, "END"]
    return {
        (rule, *(start + position - 1 for position in rule.positions))
        for rule in RULES
        for start in range(len(symbols) - len(rule.symbols) + 1)
        if all(
            wanted in ("*", symbol, tag_of(symbol))
            for wanted, symbol in zip((rule.front, *rule.symbols, rule.rear), padded[start:], strict=False)
        )
    }


@given(
    st.lists(st.sampled_from(["N", "N", "N", "JKO<를>", "JKG<의>", "Y<하>", "ETM<는>", "END"]), min_size=8)
)
def test_one_pass_finds_what_trying_every_rule_finds(symbols):
    assert matched(symbols) == matched_one_by_one(symbols)


def test_neighbouring_nouns_pair_up():
    assert {tuple(found[1:]) for found in matched(["N"] * 4)} == set(pairwise(range(4)))


def test_a_rule_reads_back_as_written():
    assert [Rule.parse(str(rule)) for rule in RULES] == RULES


@pytest.mark.parametrize("text", ["* | N N | * | 1 3", "* | N JKG N | * | 1 2 3", "* | N N | * | 1", "N N"])
def test_a_malformed_rule_is_refused(text):
    with pytest.raises(ValueError):
        Rule.parse(text)


def test_a_fallback_speaks_only_where_no_rule_has_the_context():
    learned = [
        replace(Rule.parse("JX | N N | JKO | 1 2"), precision=0.1, frequency=3),
        replace(Rule.parse("JX | N N | JKS | 1 2"), precision=0.5, frequency=1),
    ]

    def precision(*symbols):
        state = reduce(getitem, symbols, RuleMatcher(with_fallbacks(learned)).start)
        return state.matches[0].rules[0].precision

    assert precision("JX<는>", "N", "N", "JKO<를>") == 0.1
    assert precision("N", "N", "END") == 0.2
