"""Cuts a sentence into tokens and gives each a part of speech and a base form."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from analyzer_service.pairs.names import Mention, plain_forms
from analyzer_service.pairs.words import Tag, readings

UNIT = "UNIT"

_NUMBER = r"\d{1,9}(?:[.,]\d{1,9})?"
_MEASURE = r"(?:(?:micro|milli|nano|pico|mu|[kmµμunpd]) ?)?(?:mol(?:ar)?|grams?|g|M|[lL])|IU|U|ppm"
_TIME = r"h|hr|hours?|min|days?|weeks?|wk|months?|d|s"
_QUANTITY = (
    rf"{_NUMBER}(?: ?(?:-|\+/-|±|x|to|and|or|,) ?{_NUMBER}){{0,6}} ?"
    rf"(?:%|-?fold\b|(?:{_MEASURE}|{_TIME})\b)(?: ?/ ?(?:{_MEASURE}|{_TIME}|m2)\b)*"
)
_RATE = rf"(?:{_MEASURE})(?:/(?:{_MEASURE}|{_TIME})\b)+"
_TOKEN = re.compile(rf"(?P<unit>{_QUANTITY}|{_RATE})|(?P<word>-?[^\W_]+(?:[-.'][^\W_]+)*)|[,;:()/]")
_NOT_ONLY = re.compile(r"\bnot only\b|\bbut(?= also\b)", re.IGNORECASE)  # these deny nothing
_JOINED_PREFIX = re.compile(r"^(up|down|over|co|de|re|pre)-")
_BEFORE_NOUN = {Tag.DETERMINER, Tag.ADJECTIVE, Tag.PREPOSITION, Tag.VERB}
_BEFORE_VERB = {Tag.AUXILIARY, Tag.PRONOUN, Tag.ADVERB}
_OPENS_NOUN_PHRASE = {Tag.NAME, Tag.NOUN, Tag.ADJECTIVE, Tag.DETERMINER}


class Token(NamedTuple):
    tag: Tag
    word: str
    mentions: tuple[Mention, ...] = ()


class _Untagged(NamedTuple):
    written: str
    readings: dict[Tag, str]
    mentions: tuple[Mention, ...] = ()


def _word(written: str) -> _Untagged:
    if written.endswith("n't"):
        return _Untagged("not", {Tag.NEGATION: "not"})
    word = _JOINED_PREFIX.sub(r"\1", written.lower())
    head, hyphen, last = word.rpartition("-")
    if not any(map(str.isalpha, word)):
        return _Untagged(word, {Tag.ADJECTIVE: word})
    if not hyphen:
        return _Untagged(word, readings(word))
    options = readings(last)
    if not head:
        # What hangs on a name ("aspirin-induced") says how it bears on the rest of its noun phrase.
        return _Untagged(word, {Tag.NOUN: "-" + options.get(Tag.VERB, next(iter(options.values())))})
    if last.endswith("ly"):
        return _Untagged(word, {Tag.ADVERB: word})
    modifies = last.endswith(("ed", "ing")) or Tag.ADJECTIVE in options
    return _Untagged(word, {Tag.ADJECTIVE if modifies else Tag.NOUN: word})


def _between_names(text: str) -> Iterator[_Untagged]:
    for match in _TOKEN.finditer(_NOT_ONLY.sub("", text)):
        if match["unit"]:
            yield _Untagged(match[0], {Tag.UNIT: UNIT})
        elif match["word"]:
            yield _word(match[0])
        else:
            yield _Untagged(match[0], {Tag.MARK: match[0]})


def _choose(token: _Untagged, previous: Token, after_singular: bool, following: _Untagged) -> Tag:
    options = token.readings
    if Tag.VERB not in options:
        return next(tag for tag in (Tag.ADJECTIVE, Tag.NOUN, *options) if tag in options)
    if previous.tag in _BEFORE_VERB or previous.word in ("to", "not"):
        return Tag.VERB
    before_noun = not _OPENS_NOUN_PHRASE.isdisjoint(following.readings)
    if token.written.endswith("ed"):
        return Tag.ADJECTIVE if previous.tag in _BEFORE_NOUN and before_noun else Tag.VERB
    if token.written.endswith("ing") and before_noun:
        return Tag.VERB
    disagrees = after_singular and token.written == options[Tag.VERB]
    if previous.tag in _BEFORE_NOUN or not before_noun or disagrees:
        return next(tag for tag in (Tag.NOUN, Tag.ADJECTIVE, Tag.VERB) if tag in options)
    return Tag.VERB


def tag(text: str, mentions: list[Mention]) -> list[Token]:
    text = plain_forms(text)
    untagged: list[_Untagged] = []
    position = 0
    for mention in mentions:
        untagged += _between_names(text[position : mention.start])
        untagged.append(_Untagged(mention.key, {Tag.NAME: mention.kind}, (mention,)))
        position = mention.end
    untagged += _between_names(text[position:])

    tokens = [Token(Tag.DETERMINER, "")]  # a sentence opens as a noun phrase does
    after_singular = False
    for token, following in zip(untagged, [*untagged[1:], _Untagged("", {})], strict=True):
        chosen = _choose(token, tokens[-1], after_singular, following)
        tokens.append(Token(chosen, token.readings.get(chosen, token.written), token.mentions))
        after_singular = chosen is Tag.NOUN and token.written == tokens[-1].word
    return tokens[1:]
