"""One of mecab-ko's morphemes, and what it means to us."""

from collections.abc import Sequence

from analyzer_service.analysis.morphemes import Morpheme, Morphemes, function_word
from analyzer_service.analysis.stop_words import LIGHT_VERBS
from analyzer_service.compounds.symbols import VERB, VERBALISER
from analyzer_service.memo import Memo

_NOMINAL = frozenset({"NNG", "NNP", "NNBC", "NNB", "NR", "XR", "XPN", "XSN", "UNKNOWN"})
_ENDINGS = ("J", "E", "XSV", "XSA", "VCP", "VX")
_PLURAL = ("들", "XSN")
_TAGS = {"VV": VERB, "VA": VERB, "XSV": VERBALISER, "XSA": VERBALISER}
# One name for the forms that a particle or ending takes after a vowel and after a consonant.
_FORMS = {
    "J": {"을": "를", "이": "가", "은": "는", "과": "와", "으로": "로", "이나": "나", "으로서": "로서"},
    "E": {"은": "ㄴ", "을": "ㄹ", "음": "ㅁ"},
}
_JAMO = str.maketrans("ᆫᆯᆷᆸᆻᄂᄅᄆᄇ", "ㄴㄹㅁㅂㅆㄴㄹㅁㅂ")


class Reading:
    """Made from `surface,TAG,parts`: 샀,VV+EP,사/VV/*+았/EP/*. Most have no parts."""

    __slots__ = ("ending", "morphemes", "nominal", "surface", "tags", "text")

    def __init__(self, text: str) -> None:
        self.text = text
        self.surface, self.tags, parts = text.split(",")
        self.ending = self.tags.startswith(_ENDINGS) or (self.surface, self.tags) == _PLURAL
        self.nominal = self.tags in _NOMINAL and not self.ending
        self.morphemes = () if self.nominal else self._morphemes(parts or f"{self.surface}/{self.tags}")

    def _morphemes(self, parts: str) -> Morphemes:
        """A contraction gives several, of which the first has all the width."""
        morphemes: list[Morpheme] = []
        for part in parts.translate(_JAMO).split("+"):
            word, _, tag = part.partition("/")
            tag = tag.partition("/")[0]
            tag, width = _TAGS.get(tag, tag), 0 if morphemes else len(self.surface)
            word = _FORMS.get(tag[:1], {}).get(word, word)
            morphemes.append(function_word(tag, word, width, _term(tag, word) if width else ""))
        return tuple(morphemes)


READINGS = Memo(Reading, capacity=60_000)


def read(analysis: str) -> list[Reading]:
    return list(map(READINGS.__getitem__, analysis.split()))


def head_length(readings: Sequence[Reading]) -> int:
    """How many readings come before the particles and endings that close the word."""
    head = len(readings)
    while head and readings[head - 1].ending:
        head -= 1
    return head


def is_plain_word(readings: Sequence[Reading]) -> bool:
    """Whether this is grammar that Korean has, and not what mecab-ko makes of a name (알 + 하 + 람)."""
    head = head_length(readings)
    if head <= 1:
        first = readings[0]
        if first.nominal:
            return True
        return len(readings) == 1 or not (first.tags in ("IC", "MM") or first.tags[0] in "JE")
    last, before = readings[head - 1], readings[head - 2]
    if last.tags[0] == "V":  # 제출받은, 먹어보다, 잘되는
        follows_word = len(before.surface) > 1 or before.tags.endswith("EC") or before.tags[0] == "J"
        return follows_word or sum(len(reading.surface) for reading in readings[head - 1 :]) > 2
    return last.tags == "NNB" and before.tags.endswith("ETM")  # 하는것


def _term(tag: str, word: str) -> str:
    return word if tag == VERB and word not in LIGHT_VERBS else ""
