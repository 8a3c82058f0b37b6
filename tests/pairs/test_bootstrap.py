"""The two equations and the generations, against figures worked out on paper."""

import pytest

from analyzer_service.inputs.documents import Document
from analyzer_service.pairs.collection import Collection
from analyzer_service.pairs.names import Names

NAMES = Names([f"chem{n}" for n in range(9)], [f"PRO{n}" for n in range(9)])
SEEDS = [("chem1", "PRO1"), ("chem2", "PRO2")]
TAUGHT = "Chem1 inhibits PRO1. Chem2 inhibited PRO2. "
INHIBIT = "CHEMICAL* inhibit PROTEIN*"


def run(text, threshold=0.5, generations=None):
    outcome = Collection([Document("1", "", text)], NAMES).bootstrap(SEEDS, threshold, generations)
    return {each.pair: each for each in outcome.pairs}, {str(e.pattern): e.score for e in outcome.patterns}


def test_a_pattern_that_only_matches_seeds_is_short_of_certain():
    pairs, patterns = run(TAUGHT + "Chem3 inhibits PRO3.")
    assert patterns[INHIBIT] == pytest.approx((2 / 2.25, 2, 0))
    assert list(pairs) == [("chem3", "pro3")]
    assert pairs["chem3", "pro3"].confidence == pytest.approx(2 / 2.25)


def test_another_protein_for_a_known_chemical_is_a_negative_match():
    pairs, patterns = run(TAUGHT + "Chem1 inhibits PRO4.", generations=1)
    assert patterns[INHIBIT] == pytest.approx((2 / (2 + 1 + 0.5), 2, 1))
    assert ("chem1", "pro4") in pairs  # a second target can still be found


def test_a_target_listed_beside_a_known_one_is_not_negative():
    pairs, patterns = run("Chem1 inhibits PRO1 and PRO4. Chem2 inhibits PRO2.", generations=1)
    assert patterns[INHIBIT].negative == 0
    assert list(pairs) == [("chem1", "pro4")]


def test_a_pattern_that_mostly_contradicts_the_seeds_finds_nothing():
    noise = "".join(f"Chem1 accompanied PRO{n}. " for n in range(1, 7))
    pairs, _ = run(TAUGHT + noise + "Chem3 accompanied PRO3. Chem4 inhibits PRO4.")
    assert list(pairs) == [("chem4", "pro4")]


def test_sentences_add_up_by_equation_two_each_by_its_degree_of_match():
    pairs, _ = run(TAUGHT + "Chem3 inhibits PRO3. Chem3 inhibits the release of PRO3.")
    pattern = 2 / 2.25
    assert pairs["chem3", "pro3"].confidence == pytest.approx(1 - (1 - pattern) * (1 - pattern * 0.85**2))


def test_a_copied_sentence_is_no_second_witness():
    pairs, _ = run(TAUGHT + "Chem3 inhibits PRO3. " * 3)
    assert pairs["chem3", "pro3"].confidence == pytest.approx(2 / 2.25)


def test_the_order_of_the_slots_belongs_to_the_pattern():
    assert run(TAUGHT + "PRO3 inhibits chem3.")[0] == {}


def test_standing_side_by_side_is_no_pattern():
    assert run("Chem1 and PRO1. Chem2 and PRO2. Chem3 and PRO3.") == ({}, {})


def test_the_words_before_and_after_the_slots_make_patterns():
    pairs, patterns = run(
        "Inhibition of PRO1 by chem1. Inhibition of PRO3 by chem3. Detection of PRO4 by chem4. "
        "Chem2, a PRO2 agonist. Chem5, a potent PRO5 agonist. Chem6, a PRO6 sample."
    )
    assert set(patterns) == {"inhibition of PROTEIN* by CHEMICAL*", "CHEMICAL* , PROTEIN* agonist"}
    assert set(pairs) == {("chem3", "pro3"), ("chem5", "pro5")}


CHAIN = TAUGHT + (
    "Chem3 inhibits PRO3. PRO3 is blocked by chem3. PRO4 was blocked by chem4. "
    "Chem4 binds to PRO4. Chem5 binds to PRO5."
)


def test_new_pairs_teach_new_patterns_until_nothing_passes():
    pairs, _ = run(CHAIN)
    assert [(pair[0], each.generation) for pair, each in pairs.items()] == [
        ("chem3", 1),
        ("chem4", 2),
        ("chem5", 3),
    ]


def test_the_threshold_and_the_generation_limit_stop_the_chain():
    assert len(run(CHAIN, threshold=0.8)[0]) == 1
    assert len(run(CHAIN, generations=2)[0]) == 2


def test_a_pattern_gains_nothing_from_pairs_that_only_it_found():
    _, patterns = run(TAUGHT + "".join(f"Chem{n} inhibits PRO{n}. " for n in range(3, 9)))
    assert patterns[INHIBIT].positive == 2
