"""Second opinions on where a noun ends, from what the splitter knows of nouns."""

from analyzer_service.analysis.nouns import NounSplitter
from analyzer_service.analysis.particles import PARTICLES, is_particle
from analyzer_service.analysis.readings import Reading, head_length

# Endings of one syllable that also end nouns.
AMBIGUOUS_ENDINGS = frozenset("의이가은을와과도로만인일서해한함다고나란")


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
