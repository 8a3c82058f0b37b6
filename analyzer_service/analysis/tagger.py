"""Turns normalised text into morphemes, one space-separated word at a time.

A word is tagged without its sentence. That lets it be cached, and gives a noun the same terms in a query
as in any document.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from analyzer_service.analysis.endings import EndingTable
from analyzer_service.analysis.hangul import HangulTagger
from analyzer_service.analysis.hanja import read_hanja
from analyzer_service.analysis.mecab import Mecab
from analyzer_service.analysis.morphemes import LONGEST_TERM, Morpheme, Morphemes, function_word, mark, noun
from analyzer_service.analysis.nouns import NounSplitter
from analyzer_service.compounds.symbols import END, NUMBER
from analyzer_service.memo import Memo
from analyzer_service.model.folder import SEGMENTATION
from analyzer_service.segmentation import load_splitter

_HANJA = "\u3400-\u9fff\U00020000-\U0003ffff"
# Vowel signs of Indic and South-East Asian scripts, and accents, are no letters to `\w`.
_LETTER = f"(?:[^\\W\\d_가-힣{_HANJA}]|[\u0300-\u036f\u0900-\u0eff])"
_RUNS = re.compile(
    r"([가-힣]+)"
    r"|(\d{1,3}(?:,\d{3}){1,8}(?!\d)(?:\.\d{1,20})?|\d{1,40}(?:\.\d{1,20})?)"
    f"|([{_HANJA}]{{1,{LONGEST_TERM}}})"
    rf"|([a-z](?:\+\+|#)(?![a-z+#])|{_LETTER}{{1,{LONGEST_TERM}}})"
    r"|(.)",
    re.DOTALL,
)
_ONLY_HANGUL = re.compile("[가-힣]+").fullmatch
_SENTENCE_ENDS = ".?!。\n"
_OPENING = "([{<‘“「『《〈【"
_CLOSING = ")]}>’”」』》〉】'\"%"


class Tagger:
    def __init__(self, model: Path) -> None:
        self._mecab, table = Mecab(), EndingTable.load(model)
        self.nouns = NounSplitter(load_splitter(model / SEGMENTATION))
        self.hangul = HangulTagger(self._mecab, table, self.nouns)
        self.words = Memo(self._tag_word, capacity=340_000)
        self._hanja = Memo(self._tag_hanja, capacity=20_000)
        self._letters = Memo(lambda letters: (noun(letters),), capacity=40_000)
        self._numbers = Memo(_tag_number, capacity=20_000)
        self._marks = Memo(_tag_mark, capacity=5_000)

    def tag(self, normalised: str) -> Iterator[Morphemes]:
        """The words of the text, which single spaces separate; a word may be empty."""
        return map(self.words.__getitem__, normalised.split(" "))

    def tag_after_noun(self, rest: str) -> Morphemes:
        """The rest of a word whose beginning is known to be a noun."""
        return self._tag_runs(rest, self.hangul.after_noun)

    def _tag_word(self, word: str) -> Morphemes:
        if _ONLY_HANGUL(word):
            return self.hangul.tag(word)
        if word[-1:] in ",." and _ONLY_HANGUL(bare := word[:-1]):
            return self.words[bare] + self._marks[word[-1]]
        return self._tag_runs(word, self.words)

    def _tag_runs(self, word: str, hangul_in_context: Memo[Morphemes]) -> Morphemes:
        morphemes: list[Morpheme] = []
        for hangul, number, hanja, letters, sign in _RUNS.findall(word):
            if hangul:
                is_question = hangul_in_context is self.words and word.endswith(hangul + "?")
                morphemes += (self.hangul.before_question_mark if is_question else hangul_in_context)[hangul]
            elif number:
                morphemes += self._numbers[number]
                hangul_in_context = self.hangul.after_number
            elif sign:
                morphemes += self._marks[sign]
                hangul_in_context = self.hangul.after_noun if sign in _CLOSING else self.words
            else:
                morphemes += self._hanja[hanja] if hanja else self._letters[letters]
                hangul_in_context = self.hangul.after_noun
        return tuple(morphemes)

    def _tag_hanja(self, hanja: str) -> Morphemes:
        morphemes: list[Morpheme] = []
        for sound, unread in re.findall("([가-힣]+)|(.)", read_hanja(hanja, self._mecab)):
            morphemes += self.nouns.morphemes[sound] if sound else [noun(unread)]
        return tuple(morphemes)


def _tag_number(number: str) -> Morphemes:
    return (noun(number.replace(",", ""), NUMBER, len(number)),)


def _tag_mark(sign: str) -> Morphemes:
    if sign in _SENTENCE_ENDS:
        return (mark(END),)
    if sign in ",·/":
        return (function_word("SC", sign, 1),)
    if sign in "-_":
        return (function_word("SY", sign, 1),)
    return (mark("SSO" if sign in _OPENING else "SSC" if sign in _CLOSING else "SY"),)
