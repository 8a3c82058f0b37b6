"""Conf(P) and Conf(T): equations 1 and 2 of Yan et al. (2012), after Agichtein and Gravano (2000)."""

from collections.abc import Iterable, Mapping
from math import prod
from typing import NamedTuple

from analyzer_service.pairs.names import Pair
from analyzer_service.pairs.patterns import Match, Pattern

# The fewer of a chemical's targets the seeds list, the more true pairs look negative. Scaling negatives down
# to this many for each positive keeps one threshold meaningful for any number of seeds.
_MOST_NEGATIVES_PER_POSITIVE = 3.0
_LEAST_DOUBT = 0.25


class Evidence(NamedTuple):
    """The pattern that speaks best for a pair in one sentence."""

    pattern: Pattern
    pattern_confidence: float
    match: float

    @property
    def strength(self) -> float:
        return self.pattern_confidence * self.match


Support = dict[int, Evidence]  # by sentence


class PatternScore(NamedTuple):
    confidence: float
    positive: float
    negative: float


def pair_confidence(evidence: Iterable[Evidence]) -> float:
    """Equation 2: the chance that not every piece of evidence is wrong."""
    return 1 - prod(1 - each.strength for each in evidence)


def score_patterns(
    matches: Mapping[Pattern, list[Match]], seeds: set[Pair], learned: Mapping[Pair, Support]
) -> dict[Pattern, PatternScore]:
    """Equation 1, for each pattern that matches a known pair."""
    chemicals = {chemical for chemical, _ in (*seeds, *learned)}
    counts = {pattern: _count(found, seeds, learned, chemicals) for pattern, found in matches.items()}
    positives = sum(positive for positive, _ in counts.values())
    if not positives:
        return {}
    negatives_per_positive = sum(negative for _, negative in counts.values()) / positives
    scale = 1 / max(1.0, negatives_per_positive / _MOST_NEGATIVES_PER_POSITIVE)
    # Without an imagined negative, a pattern seen once would be certain. Clean collections need less of it.
    doubt = min(1.0, max(_LEAST_DOUBT, negatives_per_positive))
    return {
        pattern: PatternScore(positive / (positive + scale * negative + doubt), positive, scale * negative)
        for pattern, (positive, negative) in counts.items()
        if positive
    }


def _count(
    matches: list[Match], seeds: set[Pair], learned: Mapping[Pair, Support], chemicals: set[str]
) -> tuple[float, float]:
    """A context votes once, however many names it lists, and so does a pair, however often it is written."""
    own_sentences = {match.sentence for match in matches}

    def trust(pair: Pair) -> float:
        """A pattern may not vouch for itself: a learned pair counts for what other sentences say of it."""
        if pair in seeds:
            return 1.0
        return pair_confidence(each for number, each in learned[pair].items() if number not in own_sentences)

    positive: dict[Pair, float] = {}
    negative: dict[Pair, float] = {}
    for _, degree, pairs in matches:
        # Targets listed beside a known one are no fault of the pattern: a chemical often has several.
        if known := [(trust(pair), pair) for pair in pairs if pair in seeds or pair in learned]:
            weight, pair = max(known)
            positive[pair] = max(positive.get(pair, 0.0), degree * weight)
        elif rival := next((pair for pair in pairs if pair[0] in chemicals), None):
            negative[rival] = max(negative.get(rival, 0.0), degree * pairs[rival])
    return sum(positive.values()), sum(negative.values())
