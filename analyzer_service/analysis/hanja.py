"""Reads Hanja as Hangul, one syllable a character, so that 情報 and 정보 are one term."""

from functools import cache
from importlib.resources import files

from analyzer_service.analysis.mecab import Mecab

_FIRST_SYLLABLE, _VOWELS, _FINALS = ord("가"), 21, 28
_NIEUN, _RIEUL, _IEUNG = 2, 5, 11
_I_AND_Y_VOWELS = frozenset({2, 6, 7, 12, 17, 20})
_FINAL_NIEUN = 4


def read_hanja(hanja: str, mecab: Mecab) -> str:
    """A character without a known reading stays as it is."""
    reading = ""
    for word, sound in mecab.sounds(hanja):
        # The dictionary knows that 樂 is 악 in 音樂; the table knows far more characters.
        is_word = len(word) == len(sound) > 1
        sound = sound if is_word else word.translate(_usual_readings())
        reading += _word_initial(sound[0]) + sound[1:] if is_word or not reading else sound
    if hanja == "年":  # alone it follows a number, where the rule does not apply
        return "년"
    return reading[:1] + "".join(map(_after, reading, reading[1:]))


@cache
def _usual_readings() -> dict[int, str]:
    lines = files(__package__).joinpath("hanja-readings.txt").read_text(encoding="utf-8").splitlines()
    return {ord(character): line[0] for line in lines if line[0] != "#" for character in line[2:]}


def _word_initial(syllable: str) -> str:
    """The initial sound rule: 女子 is 여자 and 勞動 is 노동."""
    initial, rest = divmod(ord(syllable) - _FIRST_SYLLABLE, _VOWELS * _FINALS)
    if initial not in (_NIEUN, _RIEUL):
        return syllable
    initial = _IEUNG if rest // _FINALS in _I_AND_Y_VOWELS else _NIEUN
    return chr(_FIRST_SYLLABLE + initial * _VOWELS * _FINALS + rest)


def _after(previous: str, syllable: str) -> str:
    """렬 and 률 lose their ㄹ after a vowel or ㄴ: 比率 is 비율."""
    softened = syllable in "렬률" and (ord(previous) - _FIRST_SYLLABLE) % _FINALS in (0, _FINAL_NIEUN)
    return _word_initial(syllable) if softened else syllable
