"""What an English word can be: closed classes listed here, open ones from LemmInflect's lexicon."""

from enum import Enum, auto
from functools import lru_cache
from importlib import import_module
from typing import Any


class Tag(Enum):
    NAME = auto()
    NOUN = auto()
    ADJECTIVE = auto()
    VERB = auto()
    AUXILIARY = auto()
    ADVERB = auto()
    DETERMINER = auto()
    PREPOSITION = auto()
    CONJUNCTION = auto()
    PRONOUN = auto()
    NEGATION = auto()
    UNIT = auto()
    MARK = auto()


_CLOSED_CLASSES = {
    Tag.DETERMINER: "a an the this these those its their our his her both either each every all any some "
    "such several other another many most more less one two three four five",
    Tag.PREPOSITION: "about above across after against along among as at before between by despite during "
    "for from in including into like of on onto over per than through throughout to toward towards under "
    "unlike upon versus via with within without",
    Tag.CONJUNCTION: "and or but whereas while although though because if when whether since where",
    Tag.PRONOUN: "we it they i he she there that which who whose",
    Tag.NEGATION: "not no neither nor never cannot fail fails failed unable unaffected unchanged",
    Tag.AUXILIARY: "is are was were be been being am has have had having do does did can could may might "
    "must shall should will would",
    Tag.ADVERB: "also however thus therefore furthermore moreover further here then only very well so",
}
FUNCTION_WORDS = {word: tag for tag, words in _CLOSED_CLASSES.items() for word in words.split()}

_OPEN_CLASSES = {"NOUN": Tag.NOUN, "ADJ": Tag.ADJECTIVE, "VERB": Tag.VERB, "ADV": Tag.ADVERB}
_VERB_ENDINGS = ("ed", "ing", "ate", "ates", "ize", "izes", "yze", "yzes", "yse", "yses")
_ADJECTIVE_ENDINGS = ("al", "ic", "ive", "ous", "ory", "ary", "ble", "ar")


@lru_cache(maxsize=100_000)
def is_english_word(word: str) -> bool:
    return bool(_lexicon().getAllLemmas(word))


@lru_cache(maxsize=100_000)
def readings(word: str) -> dict[Tag, str]:
    """The base form of a lower-case word under each part of speech that it can have."""
    if word in FUNCTION_WORDS:
        return {FUNCTION_WORDS[word]: word}
    listed = _lexicon().getAllLemmas(word)
    known = {tag: listed[name][0] for name, tag in _OPEN_CLASSES.items() if name in listed}
    return known or _guess_by_ending(word)


def _guess_by_ending(word: str) -> dict[Tag, str]:
    if len(word) < 5 or not (word.isascii() and word.isalpha()):
        return {Tag.NOUN: word}
    if word.endswith("ly"):
        return {Tag.ADVERB: word}
    if word.endswith(_ADJECTIVE_ENDINGS):
        return {Tag.ADJECTIVE: word}
    singular = word if word.endswith(("ss", "is", "us")) else word.removesuffix("s")
    if not word.endswith(_VERB_ENDINGS):
        return {Tag.NOUN: singular}
    verb = {Tag.VERB: _lexicon().getAllLemmasOOV(word, "VERB").get("VERB", (word,))[0]}
    # "Phosphorylates" is a verb and "salicylates" a noun; only the context can tell.
    return verb | {Tag.NOUN: singular} if singular.endswith("ate") else verb


def _lexicon() -> Any:
    return import_module("lemminflect")  # slow to load, and `--help` does without it
