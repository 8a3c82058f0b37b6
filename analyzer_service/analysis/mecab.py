"""The analysis's calls to mecab-ko. A reading is `surface,TAG,parts`."""

import threading
from textwrap import wrap

import mecab_ko

# mecab-ko's time grows faster than its input.
_LONGEST_SENTENCE = 2_000


def _tagger(reading: str) -> mecab_ko.Tagger:
    known, unknown = reading.format("%f[0],%f[7]"), reading.format("UNKNOWN,")
    return mecab_ko.Tagger(f'-F "{known}" -U "{unknown}" -E ""')


class Mecab:
    def __init__(self) -> None:
        self._tagger = _tagger(r"%m,{}\\s")
        self._sounds = mecab_ko.Tagger(r'-F "%m,%f[3]\\s" -U "%m,\\s" -E ""')
        self._lock = threading.Lock()

    def parse(self, letters: str) -> str:
        """The readings of one word, each followed by a space."""
        with self._lock:
            parsed: str = self._tagger.parse(letters)
        return parsed

    def sounds(self, hanja: str) -> list[list[str]]:
        """Each word and its sound in Hangul, which is empty where the dictionary has none."""
        with self._lock:
            parsed: str = self._sounds.parse(hanja)
        return [word.split(",") for word in parsed.split()]


class SentenceTagger:
    def __init__(self) -> None:
        self._tagger = _tagger("%pS%m,{};")

    def words(self, line: str) -> list[str]:
        """The readings of each word in its context, each followed by a semicolon."""
        pieces = wrap(line, _LONGEST_SENTENCE) if len(line) > _LONGEST_SENTENCE else [line]
        return [word for piece in pieces for word in self._tagger.parse(piece).split(" ")]
