"""Finds the places in a run of Hangul where a space was left out after a particle or an ending."""

import re

from analyzer_service.analysis.mecab import Mecab
from analyzer_service.analysis.nouns import NounSplitter
from analyzer_service.analysis.particles import is_particle
from analyzer_service.analysis.readings import read

# 정보를검색, 처벌에관한법률
_MAY_HOLD_AN_ENDING = re.compile("..+?(?:[을를은는의에와과된]|[이가]..[하되]|[한할]..|으로).").match
# These are as often the middle of a foreign name: 가시와자키, 나이로비.
_ALSO_IN_NAMES = frozenset("이가로와에도케")
_LONGEST_COMPOUND = 24


def words_of(run: str, stem: str, mecab: Mecab, nouns: NounSplitter) -> list[str]:
    """Two or more, or none if `stem`, which is `run` without its last ending, is better read as nouns."""
    if not _MAY_HOLD_AN_ENDING(run) or (len(stem) <= _LONGEST_COMPOUND and nouns.has_only_known_parts(stem)):
        return []
    readings = read(mecab.parse(run))
    words: list[str] = []
    start, end, sound = 0, 0, False
    for before, reading, after in zip([None, *readings], readings, readings[1:], strict=False):
        end += len(reading.surface)
        doubtful = reading.surface in _ALSO_IN_NAMES
        is_word = nouns.is_frequent if doubtful else nouns.is_known
        if before and before.nominal:
            known = is_word(before.surface) or (before.tags == "NNB" and not doubtful)
            particle = is_particle(reading.surface, before.surface[-1])
            sound = known and reading.ending and (particle or reading.tags.startswith("XS"))
        elif not before:
            sound = len(reading.surface) > 1 and reading.tags.endswith("ETM")
        closes = reading.tags[0] == "J" or reading.tags.endswith(("ETM", "EC"))
        is_verb = after.tags[0] == "V" and (len(after.surface) > 1 or not doubtful)
        if sound and closes and not after.ending and (is_verb or is_word(after.surface)) and end < len(stem):
            words.append(run[start:end])
            start, sound = end, False
    return [*words, run[start:]] if words else []
