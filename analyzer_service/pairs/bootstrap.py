"""Seeds give patterns, patterns give pairs, and those pairs join the seeds, until nothing new passes."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import count, islice
from typing import NamedTuple

from analyzer_service.pairs.confidence import Evidence, PatternScore, Support, pair_confidence, score_patterns
from analyzer_service.pairs.names import Pair
from analyzer_service.pairs.patterns import Match, Pattern

DEFAULT_THRESHOLD = 0.5
# Below this a pattern does no better than any context, and enough sentences would let anything through.
_LEAST_PATTERN_CONFIDENCE = 0.3


class NewPair(NamedTuple):
    pair: Pair
    confidence: float
    generation: int
    support: Support


class LearnedPattern(NamedTuple):
    pattern: Pattern
    score: PatternScore  # in the last generation that used it
    generation: int  # the first that used it
    frequency: int  # of the contexts that match it


class Outcome(NamedTuple):
    """Both lists are sorted best first."""

    pairs: list[NewPair]
    patterns: list[LearnedPattern]


def bootstrap(
    matches: Mapping[Pattern, list[Match]],
    seeds: set[Pair],
    threshold: float = DEFAULT_THRESHOLD,
    generations: int | None = None,
) -> Outcome:
    pairs: list[NewPair] = []
    patterns: dict[Pattern, LearnedPattern] = {}
    for generation in islice(count(1), generations):
        learned = {each.pair: each.support for each in pairs}
        scores = {
            pattern: score
            for pattern, score in score_patterns(matches, seeds, learned).items()
            if score.confidence >= min(threshold, _LEAST_PATTERN_CONFIDENCE)
        }
        for pattern, score in scores.items():
            first = patterns[pattern].generation if pattern in patterns else generation
            patterns[pattern] = LearnedPattern(pattern, score, first, len(matches[pattern]))
        passed = [
            NewPair(pair, confidence, generation, support)
            for pair, support in _extract(matches, scores, seeds | learned.keys()).items()
            if (confidence := pair_confidence(support.values())) >= threshold
        ]
        if not passed:
            break
        pairs += passed
    return Outcome(
        sorted(pairs, key=lambda each: (-round(each.confidence, 9), each.generation, each.pair)),
        sorted(patterns.values(), key=lambda each: (-round(each.score.confidence, 9), each.pattern)),
    )


def _extract(
    matches: Mapping[Pattern, list[Match]], scores: Mapping[Pattern, PatternScore], known: set[Pair]
) -> dict[Pair, Support]:
    """Patterns that match one sentence overlap, so only the strongest of them counts as evidence."""
    supports: dict[Pair, Support] = defaultdict(dict)
    for pattern in sorted(scores):
        for sentence, degree, pairs in matches[pattern]:
            for pair, sureness in pairs.items():
                if pair in known:
                    continue
                evidence = Evidence(pattern, scores[pattern].confidence, degree * sureness)
                if sentence not in supports[pair] or evidence.strength > supports[pair][sentence].strength:
                    supports[pair][sentence] = evidence
    return supports
