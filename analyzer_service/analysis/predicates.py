"""Finds the verbs that end like nouns: questions and polite speech, of which written corpora hold few."""

import re
from itertools import takewhile

from analyzer_service.analysis.mecab import Mecab
from analyzer_service.analysis.readings import Reading, head_length, is_plain_word, read
from analyzer_service.analysis.stop_words import STOP_WORDS


def _syllables_closed_by(final: str) -> str:
    return "".join(map(chr, range(ord(final), ord("힣") + 1, 28)))


_NIEUN, _RIEUL, _DOUBLE_SIOT = map(_syllables_closed_by, "간갈갔")
# The past tense, 있, and the endings of questions, of polite speech and of clauses.
MAY_BE_A_PREDICATE = re.compile(
    f"[{_DOUBLE_SIOT}]|는[지가데게것걸건거]|(?:.[요죠까]|니[다까]|[하되이]나|[{_NIEUN}{_RIEUL}][지가데게])$"
).search
# 설립인가 is an approval, and 도시인가 asks whether it is a city. Only a question mark tells them apart.
_ALSO_NOUNS = ("인가", "인지", "일지")
_VERBS = ("V", "XSV", "XSA", "NNB+", "NP+")


def read_predicate(run: str, mecab: Mecab, asked: bool, known_as_noun: bool) -> list[Reading] | None:
    """mecab-ko's readings, if it finds a conjugated word."""
    # It closes some sentences only before a mark, and misreads others there.
    for mark in ("",) if known_as_noun else ("?", ""):
        readings = read(mecab.parse(run + mark))[: -1 if mark else None]
        if _is_conjugated(readings):
            if known_as_noun and readings[0].nominal and readings[0].surface not in STOP_WORDS:
                return None
            head = "".join(reading.surface for reading in readings[: head_length(readings)])
            return readings if asked or head in STOP_WORDS or not run.endswith(_ALSO_NOUNS) else None
    return None


def _is_conjugated(readings: list[Reading]) -> bool:
    tags = [tag for reading in readings for tag in reading.tags.split("+")]
    if not any(tag[0] == "E" for tag in tags) or tags[-1][0] not in "EJ":
        return False
    before_verb = takewhile(lambda reading: not reading.tags.startswith(_VERBS), readings)
    if not all(reading.nominal or reading.tags.startswith(("M", "NP")) for reading in before_verb):
        return False
    # What mecab-ko makes of a name seldom ends in a long ending.
    return "EP" in tags or (tags[-1][0] == "E" and len(readings[-1].surface) > 1) or is_plain_word(readings)
