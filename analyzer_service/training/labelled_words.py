"""A corpus's words, each cut into noun and ending by how mecab-ko reads it in its sentence."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from analyzer_service.analysis.mecab import SentenceTagger
from analyzer_service.analysis.particles import is_particle, particle_start
from analyzer_service.analysis.readings import Reading, head_length, is_plain_word, read

# Losing a noun (주의 as 주 + 의) costs a search far more than keeping a particle, so one sure use as a noun
# outweighs this many other uses.
NOUN_PREFERENCE = 30

# The readings of the Hangul that begins a word, after any brackets or quotes.
_FIRST_HANGUL = re.compile(r"(?:[^가-힣\w,]+,\w+,;)*((?:[가-힣]+,[^;]*;)+)")
_NOT_SURFACE = re.compile(r",\S* ?")
# These follow nouns and nothing else, and next to no noun ends in one.
_SURE_PARTICLES = ("를", "에서", "에게", "에는", "으로", "에")


class LabelledWords(NamedTuple):
    nouns: Counter[tuple[str, str]]  # by stem and ending
    others: Counter[str]
    sure_nouns: Counter[str]  # uses in the compound list, or before a sure particle
    readings_of_endings: defaultdict[str, Counter[str]]
    readings_of_others: defaultdict[str, Counter[str]]


def label_words(lines: Iterable[str], listed_nouns: Counter[str]) -> LabelledWords:
    analyses, words = _count_analyses(lines), Counter[str]()
    for analysis, count in analyses.items():
        words[_NOT_SURFACE.sub("", analysis)] += count
    sure = listed_nouns + _count_sure_nouns(words)
    labelled = LabelledWords(Counter(), Counter(), sure, defaultdict(Counter), defaultdict(Counter))
    for analysis, count in analyses.items():
        readings = read(analysis)
        word, head = _surface(readings), head_length(readings)
        end = len(_surface(readings[:head]))
        is_noun = head > 0 and all(reading.nominal for reading in readings[:head])
        if is_noun and end < len(word):
            labelled.readings_of_endings[word[end:]][" ".join(each.text for each in readings[head:])] += count
        if sure[word] * NOUN_PREFERENCE >= words[word]:
            end = len(word)
        elif not is_noun and is_plain_word(readings):
            labelled.others[word] += count
            labelled.readings_of_others[word][analysis] += count
            continue
        elif not is_noun or not sure[word[:end]]:
            # Beside a name that it does not know, mecab-ko often misses the particle.
            by_particles = particle_start(word)
            if sure[word[:by_particles]] or (by_particles < len(word) and word[:by_particles] in words):
                end = by_particles
            elif not is_noun:
                continue
        labelled.nouns[word[:end], word[end:]] += count
    return labelled


def _count_analyses(lines: Iterable[str]) -> Counter[str]:
    tagger, words = SentenceTagger(), Counter[str]()
    for line in lines:
        words.update(tagger.words(line))
    analyses = Counter[str]()
    for word, count in words.items():
        if found := _FIRST_HANGUL.match(word):
            analyses[found[1].replace(";", " ").rstrip()] += count
    return analyses


def _count_sure_nouns(words: Counter[str]) -> Counter[str]:
    sure = Counter[str]()
    for word, count in words.items():
        if word.endswith(_SURE_PARTICLES):
            particle = next(each for each in _SURE_PARTICLES if word.endswith(each))
            stem = word.removesuffix(particle)
            # A plural or a nominalised verb (먹기에) takes particles too, but is no noun of its own.
            if stem and stem[-1] not in "들기음함됨임만" and is_particle(particle, stem[-1]):
                sure[stem] += count
    return sure


def _surface(readings: Iterable[Reading]) -> str:
    return "".join(reading.surface for reading in readings)
