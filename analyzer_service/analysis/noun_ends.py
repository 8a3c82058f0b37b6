"""Second opinions on where a noun ends, from what the splitter knows of nouns."""

import re

from analyzer_service.analysis.endings import EndingTable
from analyzer_service.analysis.nouns import NounSplitter
from analyzer_service.analysis.particles import PARTICLES, is_particle
from analyzer_service.analysis.readings import Reading, head_length
from analyzer_service.analysis.stop_words import LIGHT_VERBS

# Endings of one syllable that also end nouns.
AMBIGUOUS_ENDINGS = frozenset("의이가은을와과도로만인일서해한할함다고나란")
# Only forms that end no noun or name, as 해지 and 하마 do.
_BEFORE_VERBALISER = re.compile(
    "..+?(?=[하되][는고여어며면게기였었다지겠]|[하되](?:도록|거나)|[한된][다지]|[했됐].|[합됩]니|해[서야])"
).match


def verbaliser_length(run: str, table: EndingTable, nouns: NounSplitter) -> int:
    """The length of 하다 or 되다 after a common noun, or 0. mecab-ko reads 보고하는 as 보 + 고 + 하는."""
    if not (found := _BEFORE_VERBALISER(run)):
        return 0
    stem, ending = found[0], run[found.end() :]
    is_verbaliser = table.endings.get(ending, "").partition(",")[2].startswith("XS")
    if len(stem) > 2 and stem[-1] == "당":  # 살해당했다
        return 0
    is_noun = nouns.is_common(stem) and stem + "하" not in LIGHT_VERBS and stem[-1] not in "아어야니"
    return len(ending) if is_verbaliser and is_noun else 0


def corrected_length(run: str, length: int, nouns: NounSplitter) -> int:
    """The length of the run's ending, given the one that the table of endings suggests."""
    if length > 1:
        return length - _belongs_to_the_noun(run, len(run) - length, nouns)
    if len(run) < 3 or nouns.frequency(run):
        return length
    stem = run[:-1]
    if length:  # a new compound may end in what looks like a particle: 개척도로
        is_sure = len(run) < 4 or nouns.frequency(stem) or nouns.is_known(nouns.parts[stem][-1])
        return int(bool(is_sure) or not nouns.ends_in_frequent_noun(run))
    if run[-1] == "란":  # 독재란 무엇인가
        return int(nouns.is_common(stem) and is_particle("는", stem[-1]))
    if run[-1] in "한할":  # 규제한 is no 규 + 제한
        return int(len(run) == 3 and nouns.is_frequent(stem))
    # A rare noun may take a particle that makes it look like another: 독감도.
    takes_particle = nouns.frequency(stem) > 0 and is_particle(run[-1], stem[-1])
    return int(takes_particle and not nouns.ends_in_frequent_noun(run))


def _belongs_to_the_noun(run: str, place: int, nouns: NounSplitter) -> bool:
    """Whether the syllable that seems to begin the ending ends the noun: 고양이 + 였다."""
    longer, rest = run[: place + 1], run[place + 1 :]
    if not is_particle(rest, run[place]) or not nouns.is_common(longer):
        return False
    is_doubled = run[place] in PARTICLES and run[place:] not in PARTICLES
    return is_doubled or nouns.frequency(longer) > nouns.frequency(run[:place])


def only_looks_like_a_verb(stem: str, readings: list[Reading], nouns: NounSplitter) -> bool:
    """mecab-ko finds 갈 + 게 in 과일가게, and 이 + 지만 in 홈페이지만."""
    if len(stem) < 3 or any(reading.tags.startswith(("XSV", "XSA")) for reading in readings):
        return False
    head = readings[: head_length(readings)]
    if len(head) == 1 and (not head[0].nominal or len(head[0].surface) >= len(stem) - 1):
        return False
    return nouns.is_common(stem) or (len(stem) > 3 and nouns.ends_in_frequent_noun(stem))
