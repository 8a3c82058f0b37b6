"""Learns the readings of Hanja that differ from the usual ones, from dictionaries and glosses: 패배(敗北)."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from analyzer_service.analysis.normalising import normalise
from analyzer_service.analysis.words.hanja import (
    LONGEST_NAME,
    LONGEST_WORD,
    SURNAME,
    HanjaReader,
    word_initial,
)
from analyzer_service.training.words.teacher import TaughtCorpus
from analyzer_service.training.words.word_lists import WordLists

_HANJA = re.compile("[\u3400-\u9fff]+")
_GLOSS = re.compile(r"([가-힣]+)\(([\u3400-\u9fff]+)[),]")
_FEWEST_USES = 3


def learn_hanja(lists: WordLists, corpus: TaughtCorpus, uses: Counter[str]) -> dict[str, str]:
    words: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for hanja, sound, weight in _pairs(lists, corpus):
        words[hanja][sound] += weight
    best = {
        hanja: max(sounds, key=lambda sound: (sounds[sound], uses[sound]))
        for hanja, sounds in sorted(words.items())
    }
    inner: defaultdict[str, Counter[str]] = defaultdict(Counter)
    leading: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for hanja, sound in best.items():
        for character, syllable in zip(hanja[1:], sound[1:], strict=True):
            inner[character][syllable] += 1
        if len(hanja) == LONGEST_NAME and sound in lists.people:
            leading[hanja[0]][sound[0]] += 1
    school, table = HanjaReader({}), dict[str, str]()
    for character, syllables in sorted(inner.items()):
        syllable, count = syllables.most_common(1)[0]
        usual = school.read(character, after_digit=True)
        if usual == character or (count >= _FEWEST_USES and word_initial(syllable) != word_initial(usual)):
            table[character] = syllable
    usual_reader = HanjaReader(dict(table))
    for character, syllables in sorted(leading.items()):
        syllable, count = syllables.most_common(1)[0]
        if count >= _FEWEST_USES and syllable != usual_reader.read(character):
            table[SURNAME + character] = syllable
    # A longer word is kept only if the shorter ones do not read it right, wherever it stands.
    for size in range(2, LONGEST_WORD + 1):
        reader = HanjaReader(dict(table))
        table |= {
            hanja: sound
            for hanja, sound in best.items()
            if len(hanja) == size and (reader.read(hanja) != sound or reader.read("一" + hanja)[1:] != sound)
        }
    return table


def _pairs(lists: WordLists, corpus: TaughtCorpus) -> Iterator[tuple[str, str, int]]:
    """Each with a weight: the learners' dictionary has the everyday reading."""
    for word, headwords in lists.basic.items():
        for spelling in (spelling for each in headwords for spelling in normalise(each.origin).split("/")):
            if len(spelling) == len(word):
                yield from ((run[0], word[run.start() : run.end()], 100) for run in _HANJA.finditer(spelling))
    tagged = ((normalise(hanja), sound) for hanja, sound in lists.hanja)
    yield from ((hanja, sound, 2) for hanja, sound in tagged if _HANJA.fullmatch(hanja))
    school = HanjaReader({})
    for text, _ in corpus.words:
        for sound, hanja in _GLOSS.findall(text) if "(" in text else ():
            # A Japanese or Chinese name is glossed by quite another sound.
            if len(sound) == len(hanja) > 1 and sum(map(str.__ne__, sound, school.read(hanja))) <= 1:
                yield hanja, sound, 1
