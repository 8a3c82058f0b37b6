"""Reduces a sentence to names, head nouns, verbs and prepositions (Yan et al. 2012, section 2.2)."""

from collections.abc import Iterator
from itertools import groupby

from analyzer_service.pairs.names import Mention
from analyzer_service.pairs.tagging import Token, tag
from analyzer_service.pairs.words import Tag

# A noun phrase, or one token of another kind.
Phrase = tuple[Token, ...]

LIST_WORDS = frozenset({",", "and", "or", "/"})
NOMINAL = {Tag.NAME, Tag.NOUN, Tag.ADJECTIVE}
_FORMS_OF_BE = frozenset({"is", "are", "was", "were", "be", "been", "being"})


def _without_asides(tokens: list[Token]) -> list[Token]:
    """Drops brackets that hold no name, such as doses and statistics."""
    kept: list[Token] = []
    opened: list[int] = []
    last_name = -1
    for token in tokens:
        if token.word == ")" and opened and last_name < (start := opened.pop()):
            del kept[start:]
            continue
        if token.word == "(":
            opened.append(len(kept))
        elif token.mentions:
            last_name = len(kept)
        kept.append(token)
    return kept


def _with_name_lists(tokens: list[Token]) -> list[Token]:
    """Makes one token of "A (a), B and C": each of the names fills the same slot."""
    kept: list[Token] = []
    lists: dict[int, list[Mention]] = {}
    last_name, open_brackets = -1, 0
    for token in tokens:
        if token.word == ")" and open_brackets:
            open_brackets -= 1
            continue
        if token.mentions:
            gap = kept[last_name + 1 :]
            joined = all(t.word in LIST_WORDS or t.word == "(" or t.tag is Tag.DETERMINER for t in gap)
            if last_name >= 0 and joined and kept[last_name].word == token.word:
                open_brackets += sum(t.word == "(" for t in gap)
                del kept[last_name + 1 :]
                lists[last_name] += token.mentions
                continue
            last_name = len(kept)
            lists[last_name] = list(token.mentions)
        kept.append(token)
    return [token._replace(mentions=tuple(lists.get(place, ()))) for place, token in enumerate(kept)]


def _heads(words: list[Token]) -> Phrase:
    """A noun phrase's names, the noun just before each later name, and its head noun."""
    kept: list[Token] = []
    for is_name, group in groupby(words, key=lambda token: token.tag is Tag.NAME):
        run = list(group)
        if is_name:
            kept += run
        elif kept or run[-1] is words[-1]:
            if run[0].word.startswith("-") and len(run) > 1:
                kept.append(run.pop(0))
            head = run[-2] if len(run) > 1 and len(run[-1].word) == 1 else run[-1]
            if head.tag is Tag.NOUN or not kept:
                kept.append(head)
    return tuple(kept)


def _phrases(tokens: list[Token]) -> Iterator[Phrase]:
    for nominal, group in groupby(tokens, key=lambda token: token.tag in NOMINAL):
        if nominal:
            yield _heads(list(group))
            continue
        run = [token for token in group if token.tag not in (Tag.ADVERB, Tag.DETERMINER)]
        for place, token in enumerate(run):
            if token.tag is Tag.NEGATION:
                yield (token._replace(word="not"),)
            elif token.tag is not Tag.AUXILIARY:
                yield (token,)
            elif token.word in _FORMS_OF_BE and all(t.tag is not Tag.VERB for t in run[place : place + 3]):
                yield (Token(Tag.VERB, "be"),)


def normalise(text: str, mentions: list[Mention]) -> list[Phrase]:
    return list(_phrases(_with_name_lists(_without_asides(tag(text, mentions)))))
