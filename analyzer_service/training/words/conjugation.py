"""The forms that a verb's or adjective's stem takes, up to the last syllable that an ending can change."""

from collections.abc import Collection, Iterator, Mapping
from enum import StrEnum

from analyzer_service.training.words.jamo import join, split, with_final, with_vowel


class Form(StrEnum):
    STEM = "stem"  # 먹, 가
    OPENED = "opened"  # an irregular stem before a vowel: 매우, 걸, 나
    DROPPED = "dropped"  # without its ㄹ or ㅎ: 사 of 살다
    # With the beginning of an ending in the last syllable:
    EO = "어"
    PAST = "었"
    N = "ㄴ"
    L = "ㄹ"
    M = "ㅁ"
    B = "ㅂ"


_CONTRACTED = {"ㅗ": "ㅘ", "ㅜ": "ㅝ", "ㅣ": "ㅕ", "ㅚ": "ㅙ"} | {vowel: vowel for vowel in "ㅏㅓㅕㅐㅔ"}


class Conjugator:
    """`listed` has the forms that a dictionary gives for each stem, which tell whether it is irregular."""

    def __init__(self, listed: Mapping[str, Collection[str]]) -> None:
        self._listed = listed

    def forms(self, stem: str) -> set[tuple[str, Form]]:
        patterns = _patterns(stem)
        if len(patterns) == 1:
            return patterns[0]
        # A compound verb conjugates as its last verb does.
        for start in range(len(stem)):
            listed = {stem[:start] + form for form in self._listed.get(stem[start:], ())}
            if shown := [forms for forms in patterns if _before_eo(forms) & listed]:
                return set().union(*shown)
        return patterns[0]


def _before_eo(forms: set[tuple[str, Form]]) -> set[str]:
    """The spellings with the ending 어, by which patterns differ."""
    if contracted := {spelling for spelling, form in forms if form is Form.EO}:
        return contracted
    opened = [spelling for spelling, form in forms if form is Form.OPENED]
    stems = opened or [spelling for spelling, form in forms if form is Form.STEM]
    return {stem + ending for stem in stems for ending in "어아"}


def _patterns(stem: str) -> list[set[tuple[str, Form]]]:
    """Each way in which a stem that ends so can conjugate, the usual one first."""
    _, vowel, final = split(stem[-1])
    regular, bare = {(stem, Form.STEM)}, with_final(stem, "")
    if not final:
        closed = regular | set(_closed(stem, Form.N, Form.L, Form.M, Form.B))
        return [closed | set(_with_eo(each)) for each in _contractions(stem)] or [closed]
    if final == "ㄹ":
        own = {(bare, Form.DROPPED), (stem, Form.L), (with_final(stem, "ㄻ"), Form.M)}
        return [regular | own | set(_closed(bare, Form.N, Form.B))]
    if final == "ㅂ":
        opened = regular | {(bare + "우", Form.OPENED), *_closed(bare + "우", Form.N, Form.L, Form.M)}
        return [opened | set(_with_eo(bare + "워")), opened | set(_with_eo(bare + "와")), regular]
    if final in "ㄷㅅ":
        return [regular, regular | {(with_final(stem, "ㄹ" if final == "ㄷ" else ""), Form.OPENED)}]
    if final == "ㅎ":
        dropped = regular | {(bare, Form.DROPPED), *_closed(bare, Form.N, Form.L, Form.M)}
        fronted = {"ㅑ": "ㅒ", "ㅕ": "ㅖ"}.get(vowel, "ㅐ")
        return [regular, *(dropped | set(_with_eo(with_vowel(bare, each))) for each in (fronted, "ㅔ"))]
    return [regular]


def _contractions(stem: str) -> list[str]:
    initial, vowel, _ = split(stem[-1])
    if stem[-1] == "하":
        return [stem[:-1] + "해"]
    if vowel in _CONTRACTED:
        contracted = with_vowel(stem, _CONTRACTED[vowel])
        others = {"ㅜ": "ㅓ", "ㅓ": "ㅐ"}  # 퍼 of 푸다, 그래 of 그러다
        return [contracted, with_vowel(stem, others[vowel])] if vowel in others else [contracted]
    if vowel != "ㅡ":
        return []
    bright = len(stem) > 1 and split(stem[-2])[1] in "ㅏㅑㅗㅘ"
    last = join(initial, "ㅏ" if bright else "ㅓ", "")
    if stem[-1] == "르" and len(stem) > 1:
        return [with_final(stem[:-1], "ㄹ") + last, stem[:-1] + last, stem + "러"]
    return [stem[:-1] + last, with_vowel(stem, "ㅓ")] if bright else [stem[:-1] + last]


def _closed(spelling: str, *forms: Form) -> Iterator[tuple[str, Form]]:
    return ((with_final(spelling, form.value), form) for form in forms)


def _with_eo(contracted: str) -> Iterator[tuple[str, Form]]:
    yield contracted, Form.EO
    yield with_final(contracted, "ㅆ"), Form.PAST
