"""Turns the teacher's morphemes into pieces of whole syllables, which the lattice can follow."""

from collections.abc import Container
from typing import NamedTuple

from analyzer_service.analysis.words.layout import LONGEST_ENTRY, Kind
from analyzer_service.analysis.words.numerals import SYLLABLES
from analyzer_service.segmentation.hangul import HANGUL_RUN
from analyzer_service.training.words.conjugation import Form
from analyzer_service.training.words.jamo import with_final
from analyzer_service.training.words.teacher import TaughtWord, Token
from analyzer_service.training.words.verbs import MAIN_TAGS, VERBALISER_TAGS, Verbs

# The bound nouns that are grammar. The others (중, 측, 씨) are nouns like any other.
GRAMMATICAL_NOUNS = frozenset(
    [
        "것",
        "거",
        "수",
        "등",
        "때문",
        "뿐",
        "데",
        "바",
        "듯",
        "만큼",
        "줄",
        "적",
        "대로",
        "따위",
        "터",
        "채",
        "리",
        "지",
        "뻔",
        "만",
        "척",
    ]
)
ORDINAL = "제"

_NOUN_TAGS = frozenset({"NNG", "NNP", "NNB", "NR", "XR", "XSN", "XPN"})
_WORD_TAGS = frozenset({"NP", "MM", "MAG", "MAJ", "IC"})
_VERB_KINDS = {"VX": Kind.VERB, "VCN": Kind.VERB, "VCP": Kind.ENDING} | dict.fromkeys(MAIN_TAGS, Kind.VERB)
_VERB_KINDS |= dict.fromkeys(VERBALISER_TAGS, Kind.VERBALISER)
# One name for the forms that a particle or ending takes after a vowel and after a consonant.
_NAMES = {
    "J": {"을": "를", "이": "가", "은": "는", "과": "와", "으로": "로", "이나": "나", "으로서": "로서"},
    "E": {"은": "ㄴ", "을": "ㄹ", "음": "ㅁ"},
}
_JAMO = str.maketrans("ᆫᆯᆷᆸᆻ", "ㄴㄹㅁㅂㅆ")
_FUSED = {
    start: form
    for starts, form in (
        ("어아여", Form.EO),
        ("었았였", Form.PAST),
        ("ㄴ은", Form.N),
        ("ㄹ을", Form.L),
        ("ㅁ음", Form.M),
        ("ㅂ습", Form.B),
    )
    for start in starts
}


class Label(NamedTuple):
    surface: str
    kind: Kind | None = None  # None where the teacher says nothing that we can use
    tag: str = ""
    word: str = ""  # the stem, or the name of a particle or ending
    form: Form | None = None


class Labeller:
    def __init__(self, verbs: Verbs, listed_nouns: Container[str]) -> None:
        self._verbs, self._listed = verbs, listed_nouns
        self._interned: dict[Label, Label] = {}

    def label(self, word: TaughtWord) -> tuple[Label, ...]:
        """The labels spell the word."""
        text, labels, done = word.text, list[Label](), 0
        tokens = self._by_our_standard(word)
        for number, (form, tag, start, length) in enumerate(tokens):
            end = start + length
            if not length or start < 0 or end > len(text):
                continue
            if start > done:
                labels.append(Label(text[done:start]))
            if start < done:
                self._add_overlap(labels, text[done:end], form, tag)
            elif not HANGUL_RUN.fullmatch(surface := text[start:end]):
                labels.append(Label(surface))
            elif tag in _VERB_KINDS:
                following = tokens[number + 1] if number + 1 < len(tokens) else None
                fused = following[0] if following and following[2] < end and following[3] else ""
                labels.append(_verb(surface, form, tag, fused))
            else:
                labels += _others(surface, form, tag, labels[-1] if labels else None, text[end : end + 1])
            done = max(done, end)
        if done < len(text):
            labels.append(Label(text[done:]))
        return tuple(self._interned.setdefault(label, label) for label in self._with_listed_nouns(labels))

    def _by_our_standard(self, word: TaughtWord) -> list[Token]:
        tokens: list[Token] = []
        for form, tag, start, length in word.tokens:
            if tag in VERBALISER_TAGS and tokens and tokens[-1][1] in ("NNG", "XR", "MAG"):
                head, _, head_start, _ = tokens[-1]
                if len(tokens) == 1 and self._verbs.is_whole(head, form):
                    tokens.pop()
                    form, tag, length = (
                        head + form,
                        "VV" if tag == "XSV" else "VA",
                        start + length - head_start,
                    )
                    start = head_start
            is_verb = tag in MAIN_TAGS or (tag == "VX" and form.startswith("못"))
            division = self._verbs.division(form, tag) if is_verb else None
            if division and word.text.startswith(division.head, start) and length > len(division.head):
                size = len(division.head)
                tokens += [
                    (division.head, division.head_tag, start, size),
                    (division.stem, division.tag, start + size, length - size),
                ]
            else:
                tokens.append((form, tag, start, length))
        return tokens

    @staticmethod
    def _add_overlap(labels: list[Label], rest: str, form: str, tag: str) -> None:
        """A morpheme that begins inside the last label's last syllable."""
        last = labels[-1]
        if last.kind is None or (rest and not HANGUL_RUN.fullmatch(rest)):
            labels += [Label(rest)] if rest else []
        elif last.kind >= Kind.PARTICLE and not last.form:
            labels[-1] = last._replace(surface=last.surface + rest, tag=tag, word=_name(form, tag))
        elif rest:
            labels.append(Label(rest, Kind.CONTINUATION, tag, _name(form, tag)))

    def _with_listed_nouns(self, labels: list[Label]) -> list[Label]:
        """Where a dictionary has what the teacher cut, the dictionary decides the parts."""
        joined: list[Label] = []
        first = 0
        while first < len(labels):
            after, surface, longest = first, "", labels[first]
            step = first + 1
            while after < len(labels) and labels[after].kind is Kind.NOUN and len(surface) < LONGEST_ENTRY:
                surface += labels[after].surface
                after += 1
                if after > first + 1 and surface in self._listed:
                    longest, step = Label(surface, Kind.NOUN, "NNG"), after
            joined.append(longest)
            first = step
        return joined


def _name(form: str, tag: str) -> str:
    form = form.translate(_JAMO)
    return _NAMES.get(tag[0], {}).get(form, form)


def _verb(surface: str, stem: str, tag: str, fused: str) -> Label:
    if not HANGUL_RUN.fullmatch(stem):
        return Label(surface)
    form = _FUSED.get(fused.translate(_JAMO)[:1])
    if form is None:
        is_dropped = surface == with_final(stem, "") and with_final(stem, "ㅅ") != stem
        form = Form.STEM if surface == stem else Form.DROPPED if is_dropped else Form.OPENED
    return Label(surface, _VERB_KINDS[tag], tag, stem, form)


def _others(surface: str, form: str, tag: str, before: Label | None, after: str) -> list[Label]:
    follows_number = before is not None and (before.kind is Kind.NUMERAL or before.surface[-1].isdigit())
    if tag == "NR" and SYLLABLES.issuperset(surface):
        return [Label(syllable, Kind.NUMERAL, tag) for syllable in surface]
    if surface == ORDINAL and (tag == "XPN" or after.isdigit()):
        return [Label(surface, Kind.WORD, "XPN", surface)]
    if tag[0] == "J" or (surface, tag) == ("들", "XSN"):
        return [Label(surface, Kind.PARTICLE, tag, _name(form, tag))]
    if tag[0] == "E":
        return [Label(surface, Kind.ENDING, tag, _name(form, tag))]
    if (
        tag in _NOUN_TAGS
        and follows_number
        and surface == form
        and (tag in ("NNB", "XSN") or len(surface) == 1)
    ):
        return [Label(surface, Kind.UNIT, "UNIT")]
    if tag in _WORD_TAGS or (tag == "NNB" and form in GRAMMATICAL_NOUNS):
        return [Label(surface, Kind.WORD, tag, form if len(form) == len(surface) else surface)]
    if tag in _NOUN_TAGS and surface == form:
        return [Label(surface, Kind.NOUN, tag)]
    return [Label(surface)]
