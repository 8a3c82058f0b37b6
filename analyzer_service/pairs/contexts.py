"""The contexts of a normalised sentence: a chemical slot, a protein slot, and the words that connect them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analyzer_service.pairs.names import CHEMICAL, Pair
from analyzer_service.pairs.normalising import LIST_WORDS, NOMINAL, Phrase
from analyzer_service.pairs.tagging import UNIT, Token
from analyzer_service.pairs.words import Tag

MAX_WORDS_BETWEEN = 6
MAX_NAMES_IN_SLOT = 30
_MAX_SLOTS_APART = 12
_DOUBTFUL_NAME_MATCH = 0.4

_PADDING = LIST_WORDS | {"(", ")", UNIT}
_CLAUSE_BREAKS = frozenset(
    {";", ":", "but", "whereas", "while", "although", "though", "because", "since", "when", "if"}
)


class Context(NamedTuple):
    chemical_first: bool
    before: str  # the noun that governs the first slot, as in "inhibition of PROTEIN", or ""
    between: tuple[str, ...]
    after: str  # the word that follows the second slot in its noun phrase, as in "PROTEIN inhibitor", or ""
    pairs: dict[Pair, float]  # every way to fill the slots, and how sure its two names are


def contexts(phrases: list[Phrase]) -> Iterator[Context]:
    """One context for each chemical slot and protein slot that stand near in one affirmative clause."""
    slots = [(n, place) for n, phrase in enumerate(phrases) for place, t in enumerate(phrase) if t.mentions]
    for number, (n, place) in enumerate(slots):
        first = phrases[n][place]
        governed = place == 0 and n > 1 and phrases[n - 1][0].word == "of"
        before = phrases[n - 2][-1].word if governed else ""
        opening = n - 2 * governed
        if opening and phrases[opening - 1][0].tag is Tag.NEGATION:
            continue
        for later_n, later_place in slots[number + 1 : number + 1 + _MAX_SLOTS_APART]:
            second, *rest = phrases[later_n][later_place:]
            if first.word == second.word:
                continue
            if n == later_n:
                between = list(phrases[n][place + 1 : later_place])
            else:
                heads = [phrase[-1] for phrase in _connection(phrases[n + 1 : later_n])]
                between = [*phrases[n][place + 1 :][-1:], *heads]
            if len(between) <= MAX_WORDS_BETWEEN and _is_one_affirmative_clause(first, between):
                words = tuple(token.word for token in between)
                after = rest[0].word if rest else ""
                yield Context(first.word == CHEMICAL, before, words, after, _pairs(first, second))


def _connection(phrases: Sequence[Phrase]) -> Sequence[Phrase]:
    """Leaves out what is only listed beside a slot, so that "A, a drug, blocks uptake and B" is "blocks"."""
    links = [
        n for n, (token, *_) in enumerate(phrases) if token.tag not in NOMINAL and token.word not in _PADDING
    ]
    return phrases[links[0] : links[-1] + 1] if links else phrases


def _is_one_affirmative_clause(first: Token, between: list[Token]) -> bool:
    words = [token.word for token in between]
    if "not" in words or not _CLAUSE_BREAKS.isdisjoint(words) or words.count(")") > words.count("("):
        return False
    # "A blocks B and C activates D" says nothing of A and D.
    return not any(
        joint in LIST_WORDS and subject == first.word and verb.tag is Tag.VERB
        for joint, subject, verb in zip(words, words[1:], between[2:], strict=False)
    )


def _pairs(first: Token, second: Token) -> dict[Pair, float]:
    chemicals, proteins = (first, second) if first.word == CHEMICAL else (second, first)
    return {
        (chemical.key, protein.key): _DOUBTFUL_NAME_MATCH if chemical.doubtful or protein.doubtful else 1.0
        for chemical in chemicals.mentions[:MAX_NAMES_IN_SLOT]
        for protein in proteins.mentions[:MAX_NAMES_IN_SLOT]
        if chemical.key != protein.key
    }
