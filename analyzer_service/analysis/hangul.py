"""Tags a run of Hangul: most are one noun and its ending, and mecab-ko reads the rest."""

from itertools import chain, takewhile
from operator import itemgetter

from analyzer_service.analysis.endings import EndingTable
from analyzer_service.analysis.mecab import Mecab
from analyzer_service.analysis.missing_spaces import words_of
from analyzer_service.analysis.morphemes import (
    MEMBER,
    SYMBOL,
    TERM,
    WIDTH,
    Morpheme,
    Morphemes,
    function_word,
    noun,
    verbal,
    with_term,
)
from analyzer_service.analysis.noun_ends import (
    AMBIGUOUS_ENDINGS,
    corrected_length,
    only_looks_like_a_verb,
    verbaliser_length,
)
from analyzer_service.analysis.nouns import NounSplitter
from analyzer_service.analysis.particles import PARTICLES, particle_start
from analyzer_service.analysis.predicates import MAY_BE_A_PREDICATE, read_predicate
from analyzer_service.analysis.readings import Reading, head_length, is_plain_word, read
from analyzer_service.analysis.stop_words import STOP_WORDS
from analyzer_service.compounds.symbols import UNIT, VERBALISER
from analyzer_service.memo import Memo

# mecab-ko's time grows faster than its input, so a longer run is tagged a window at a time.
_WINDOW = 48
_LONGEST_NAME = 10
_QUESTION_WORDS = ("몇", "어느", "어떤", "무슨")


class HangulTagger:
    def __init__(self, mecab: Mecab, table: EndingTable, nouns: NounSplitter) -> None:
        self._mecab, self._table, self._nouns = mecab, table, nouns
        self._endings = Memo(self._tag_ending, capacity=20_000)
        self._before_ending = Memo(self._tag_before_ending, capacity=85_000)
        self.after_noun = Memo(self._tag_after_noun, capacity=30_000)
        self.before_question_mark = Memo(self._tag_question, capacity=10_000)
        self.after_number = Memo(self._tag_after_number, capacity=30_000)

    def tag(self, run: str) -> Morphemes:
        size, nouns = len(run), self._nouns
        if size > _WINDOW:
            return self._tag_long(run)
        if run.startswith(_QUESTION_WORDS) and (morphemes := self._tag_question_word(run)):
            return morphemes
        length = self._table.ending_length(run)
        if size > 3 and not 1 < length < size - 1:
            length = verbaliser_length(run, self._table, nouns) or length
        if not 0 <= length < size:
            readings = read(self._table.words.get(run) or self._mecab.parse(run))
            if readings[-1].nominal and MAY_BE_A_PREDICATE(run) and (morphemes := self._tag_predicate(run)):
                return morphemes
            end = particle_start(run)
            if is_plain_word(readings) and not only_looks_like_a_verb(run[:end], readings, nouns):
                return self._follow(readings)
            length = size - end
        elif length > 1 or run[-1] in AMBIGUOUS_ENDINGS:
            length = corrected_length(run, length, nouns)
        stem = run[: size - length]
        if MAY_BE_A_PREDICATE(stem if length > 1 else run) and (morphemes := self._tag_predicate(run)):
            return morphemes
        if len(stem) > 3 and (words := words_of(run, stem, self._mecab, nouns)):
            return tuple(chain.from_iterable(map(self.tag, words)))
        if not length:
            return nouns.morphemes[stem]
        return _joined(self._before_ending[stem], self._endings[run[-length:]])

    def _tag_before_ending(self, stem: str) -> Morphemes:
        """Alone, an unknown name may lose what looks like a particle. It must have those terms here too."""
        morphemes = self._nouns.morphemes[stem]
        if not 2 < len(stem) <= _LONGEST_NAME or self._nouns.is_common(stem):
            return morphemes
        if stem[-1] not in AMBIGUOUS_ENDINGS and not self._table.ending_length(stem):
            return morphemes
        alone = tuple(takewhile(itemgetter(MEMBER), self.tag(stem)))
        covered = sum(morpheme[WIDTH] for morpheme in alone)
        if covered < 2 or covered == len(stem) or self._nouns.is_common(morphemes[-1][TERM]):
            return morphemes
        return (*alone, noun(stem[covered:]))

    def _tag_predicate(self, run: str, asked: bool = False) -> Morphemes:
        is_noun = self._nouns.is_common(run)  # not decisive: clauses take particles too (있는지를)
        if len(run) > _WINDOW or (is_noun and len(run) < 3):
            return ()
        readings = read_predicate(run, self._mecab, asked, is_noun)
        return self._follow(readings) if readings else ()

    def _tag_question(self, run: str) -> Morphemes:
        if MAY_BE_A_PREDICATE(run) and not run.startswith(_QUESTION_WORDS):
            return self._tag_predicate(run, asked=True) or self.tag(run)
        return self.tag(run)

    def _tag_question_word(self, run: str) -> Morphemes:
        """People leave out the space after one: 몇년, 어느나라."""
        word = next(filter(run.startswith, _QUESTION_WORDS))
        if run in STOP_WORDS or run[len(word) :] in PARTICLES:
            return ()
        rest = self.after_number if word == "몇" else self.after_noun
        return (function_word("MM", word, len(word)), *rest[run[len(word) :]])

    def _follow(self, readings: list[Reading]) -> Morphemes:
        first = readings[0]
        # An adverb that is sometimes a noun (가장) must find that noun, but makes no compounds.
        also_noun = first.tags in ("MAG", "MM", "NP", "IC") and self._nouns.frequency(first.surface)
        if also_noun and head_length(readings) == 1 and first.surface not in STOP_WORDS:
            rest = (morpheme for reading in readings[1:] for morpheme in reading.morphemes)
            return (with_term(first.morphemes[0], first.surface), *rest)
        morphemes: list[Morpheme] = []
        stem = ""
        for reading in readings:
            if reading.nominal:
                stem += reading.surface
            elif stem:
                morphemes += _joined(self._nouns.morphemes[stem], reading.morphemes)
                stem = ""
            else:
                morphemes += reading.morphemes
        return (*morphemes, *self._nouns.morphemes[stem]) if stem else tuple(morphemes)

    def _tag_long(self, run: str) -> Morphemes:
        morphemes: list[Morpheme] = []
        start = 0
        while len(run) - start > _WINDOW:
            window = self.tag(run[start : start + _WINDOW])
            # The last nouns may be cut short, so the next window starts with them again.
            nouns = [index for index, morpheme in enumerate(window) if morpheme[MEMBER]]
            kept = window[: nouns[-3]] if len(nouns) > 5 else window
            morphemes += kept
            start += sum(morpheme[WIDTH] for morpheme in kept)
        return (*morphemes, *self.tag(run[start:]))

    def _tag_ending(self, ending: str) -> Morphemes:
        readings = read(self._table.endings.get(ending) or f"{ending},JX,")
        return tuple(morpheme for reading in readings for morpheme in reading.morphemes)

    def _tag_after_noun(self, run: str) -> Morphemes:
        """After a word in another script, a closing bracket or a dictionary entry: API를, (주)한국."""
        if run in PARTICLES or (run in self._table.endings and not self._nouns.is_known(run)):
            return self._endings[run]
        return self.tag(run)

    def _tag_after_number(self, run: str) -> Morphemes:
        unit = next(iter(read(self._mecab.parse("1" + run[:_WINDOW]))[1:]), None)
        if unit is None or unit.tags not in ("NNBC", "NR") or not run.startswith(unit.surface):
            return self.after_noun[run]
        rest = run[len(unit.surface) :]
        return (noun(unit.surface, UNIT), *(self.after_noun[rest] if rest else ()))


def _joined(nouns: Morphemes, ending: Morphemes) -> Morphemes:
    if ending[0][SYMBOL][0] == VERBALISER:
        return (*nouns[:-1], verbal(nouns[-1]), *ending)
    return nouns + ending
