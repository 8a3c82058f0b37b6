"""Decides which proposed compounds a profile keeps, and says why."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from analyzer_service.analysis.profiles import Profile
from analyzer_service.analysis.streams import Candidate
from analyzer_service.analysis.workspace import Proposed
from analyzer_service.compounds.filters import FILTERS, Evidence
from analyzer_service.compounds.matcher import RuleMatcher
from analyzer_service.compounds.rules import Rule
from analyzer_service.errors import InputError
from analyzer_service.model.compound_files import CompoundModel

WRITTEN_WORD = "one written word"


class Selector:
    def __init__(self, profile: Profile, model: CompoundModel, counts: Counter[str] | None = None) -> None:
        self.profile, self._model, self._counts = profile, model, counts
        self.counts_in_collection = profile.filter is FILTERS["d"]
        self.needs_collection = self.counts_in_collection and counts is None
        self.matcher = RuleMatcher(filter(profile.trusts, profile.rules))

    @cached_property
    def explaining_matcher(self) -> RuleMatcher:
        """Has the rules that the profile does not trust too, to show what they would have given."""
        return RuleMatcher(self.profile.rules)

    def kept(self, proposed: Sequence[Proposed]) -> list[bool]:
        """For a profile with a filter."""
        assert self.profile.filter
        scores, thresholds = self.profile.filter.judge(self._evidence(proposed))
        kept: list[bool] = (scores >= thresholds).tolist()
        return kept

    def explain(self, proposed: Sequence[Proposed]) -> Iterator[Candidate]:
        evidence = self._evidence(proposed)
        profile = self.profile
        judged = zip(*profile.filter.judge(evidence), strict=True) if profile.filter else None
        for (nouns, start, end, rules), information in zip(proposed, evidence.information, strict=True):
            rule = next(filter(profile.trusts, rules), rules[0]) if rules else None
            if profile.filter and judged:
                verdict = _by_score(profile.filter.measure, *next(judged))
            else:
                verdict = self._by_rule(rule)
            name, precision = (str(rule), rule.precision) if rule else (WRITTEN_WORD, None)
            yield Candidate("".join(nouns), start, end, name, precision, _number(information), *verdict)

    def _by_rule(self, rule: Rule | None) -> tuple[float | None, bool, str]:
        if rule is None:
            return None, True, "a word that was cut is also kept whole"
        if rule.precision is None:
            return None, True, "a manual rule always holds"
        if not self.profile.min_precision:
            return None, True, "this profile filters nothing"
        return _by_score("rule precision", rule.precision, self.profile.min_precision)

    def _evidence(self, proposed: Sequence[Proposed]) -> Evidence:
        if self.needs_collection:
            raise InputError(
                "profile learned-d counts compounds in the collection being indexed, and has none; "
                "use it where there are documents (--docs, --input, evaluate), or call for_collection"
            )
        return Evidence(
            [each.nouns for each in proposed],
            [(each.rules and each.rules[0].precision) or 0.0 for each in proposed],
            self._model.statistics,
            self._model.seed_information,
            self._counts or Counter(),
        )


def _by_score(measure: str, score: float, threshold: float) -> tuple[float | None, bool, str]:
    if math.isnan(score):
        return None, False, "the training corpus never saw it"
    kept = bool(score >= threshold)
    return _number(score), kept, f"{measure} {'reaches' if kept else 'is below'} {threshold:.3g}"


def _number(value: float) -> float | None:
    return None if math.isnan(value) else round(float(value), 4)
