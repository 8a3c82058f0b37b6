"""Patterns, and the degree to which each context matches them: Match(C, P) of Yan et al. (2012)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from analyzer_service.pairs.contexts import Context, contexts
from analyzer_service.pairs.names import CHEMICAL, PROTEIN, Pair
from analyzer_service.pairs.normalising import normalise
from analyzer_service.pairs.sentences import Sentence
from analyzer_service.pairs.words import FUNCTION_WORDS

_MATCH_PER_SKIPPED_WORD = 0.85


class Pattern(NamedTuple):
    chemical_first: bool
    before: str
    between: tuple[str, ...]
    after: str

    def __str__(self) -> str:
        """A star marks the two slots, as in the paper."""
        first, second = (CHEMICAL, PROTEIN) if self.chemical_first else (PROTEIN, CHEMICAL)
        opening = [self.before, "of"] if self.before else []
        return " ".join([*opening, f"{first}*", *self.between, f"{second}*", self.after]).strip()


class Match(NamedTuple):
    sentence: int
    degree: float
    pairs: dict[Pair, float]


def _is_keyword(word: str) -> bool:
    return word.islower() and word not in FUNCTION_WORDS


def _own_patterns(context: Context) -> Iterator[Pattern]:
    """A pattern needs a word with meaning: "CHEMICAL and PROTEIN" fits related and unrelated pairs alike."""
    bare = Pattern(context.chemical_first, "", context.between, "")
    if any(map(_is_keyword, context.between)):
        yield bare
    if context.between and _is_keyword(context.before):
        yield bare._replace(before=context.before)
    if _is_keyword(context.after):
        yield bare._replace(after=context.after)


def _shorter_patterns(context: Context) -> Iterator[tuple[Pattern, float]]:
    for length in range(1, len(context.between)):
        degree = _MATCH_PER_SKIPPED_WORD ** (len(context.between) - length)
        for words in dict.fromkeys(combinations(context.between, length)):
            yield Pattern(context.chemical_first, "", words, ""), degree


def find_matches(sentences: Iterable[Sentence]) -> dict[Pattern, list[Match]]:
    """Every pattern that some sentence spells out, with all the contexts that match it."""
    found = [
        (number, context)
        for number, sentence in enumerate(sentences)
        for context in contexts(normalise(sentence.text, sentence.mentions))
        if context.pairs
    ]
    matches: dict[Pattern, list[Match]] = defaultdict(list)
    for number, context in found:
        for pattern in _own_patterns(context):
            matches[pattern].append(Match(number, 1.0, context.pairs))
    for number, context in found:
        for pattern, degree in _shorter_patterns(context):
            if pattern in matches:
                matches[pattern].append(Match(number, degree, context.pairs))
    return dict(matches)
