"""What mecab-ko tells the learners: the nouns in a word, and the kind of a dictionary entry."""

import re
from enum import IntEnum

from analyzer_service.segmentation.mecab import new_tagger


class Entry(IntEnum):
    """How the tagger knows a string that stands alone."""

    ABSENT = 0
    NOUN = 1
    COMPOUND = 2
    NAME = 3
    COMPOUND_NAME = 4
    OTHER = 5


_GRAMMATICAL = ("J", "E", "XSV", "XSA", "VCP")
_VERBAL = re.compile(r"V[VAX]|VCN|MA[GJ]|NP|IC")


class NounTagger:
    def __init__(self) -> None:
        self._tagger = new_tagger("%m %f[0] ")
        self._describer = new_tagger("%s %f[0] %F,[4,0] ")

    def entry(self, word: str) -> Entry:
        fields = self._describer.parse(word).split()
        if len(fields) != 3 or fields[0] != "0":
            return Entry.ABSENT
        divisible = fields[2].startswith(("Compound", "Preanalysis"))
        if fields[1] == "NNG":
            return Entry.COMPOUND if divisible else Entry.NOUN
        if fields[1] == "NNP":
            return Entry.COMPOUND_NAME if divisible else Entry.NAME
        return Entry.OTHER

    def nouns(self, word: str) -> tuple[str, list[str]]:
        """The word without its particles or light verb ("" if that is no noun), and the nouns in it."""
        fields = self._tagger.parse(word).split()
        forms, tags = fields[::2], fields[1::2]
        end = len(tags)
        while end and tags[end - 1].startswith(_GRAMMATICAL):
            end -= 1
        if end > 1 and forms[end - 1] == "들":
            end -= 1
        nouns = [form for form, tag in zip(forms, tags, strict=True) if tag in ("NNG", "NNP")]
        if not end or _VERBAL.match(tags[end - 1]):
            return "", nouns
        return "".join(forms[:end]), nouns
