"""A profile is a choice of rules, of a filter, and of whether there are bigrams."""

from collections.abc import Sequence
from typing import NamedTuple

from analyzer_service.compounds.filters import FILTERS, Filter
from analyzer_service.compounds.rules import MANUAL_RULES, NUMBER_RULES, SPELLING_RULES, Rule, with_fallbacks
from analyzer_service.errors import InputError

PROFILE_NAMES = ("default", "components", "manual", *(f"learned-{letter}" for letter in FILTERS))

# `default` judges a rule and not a compound, so that one which the corpus never saw is kept like any other.
DEFAULT_MIN_PRECISION = 0.3


class Profile(NamedTuple):
    name: str
    rules: Sequence[Rule]
    filter: Filter | None = None
    bigrams: bool = False
    written_words: bool = False  # whether a word that was cut goes whole into the compounds
    min_precision: float = 0.0

    def trusts(self, rule: Rule) -> bool:
        return rule.precision is None or rule.precision >= self.min_precision


def build_profile(name: str, learned: Sequence[Rule]) -> Profile:
    if name not in PROFILE_NAMES:
        raise InputError(f"unknown profile {name!r}; choose from {', '.join(PROFILE_NAMES)}")
    if name == "default":
        # The spellings of a compound must meet, whatever a corpus did or did not teach.
        rules = (*learned, *SPELLING_RULES, *NUMBER_RULES)
        return Profile(name, rules, bigrams=True, written_words=True, min_precision=DEFAULT_MIN_PRECISION)
    if name == "components":
        return Profile(name, ())
    if name == "manual":
        return Profile(name, MANUAL_RULES)
    return Profile(name, with_fallbacks(learned), FILTERS[name.removeprefix("learned-")])
