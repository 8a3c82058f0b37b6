"""The one place that talks to mecab-ko."""

import threading

import mecab_ko

# surface; tag, or tags joined by + for a contraction; the dictionary's parts as `word/TAG/*+word/TAG/*`
Reading = list[str]

UNKNOWN = "UNKNOWN"


class Mecab:
    def __init__(self) -> None:
        self._tagger = mecab_ko.Tagger(rf'-F "%m,%f[0],%f[7]\\s" -U "%m,{UNKNOWN},\\s" -E ""')
        self._sounds = mecab_ko.Tagger(r'-F "%m,%f[3]\\s" -U "%m,\\s" -E ""')
        self._lock = threading.Lock()

    def parse(self, letters: str) -> list[Reading]:
        with self._lock:
            parsed: str = self._tagger.parse(letters)
        return [morpheme.split(",") for morpheme in parsed.split()]

    def read_hanja(self, hanja: str) -> str:
        """One Hangul syllable a character; a character without a known reading stays as it is."""
        with self._lock:
            parsed: str = self._sounds.parse(hanja)
        sounds = []
        for word in parsed.split():
            surface, _, sound = word.partition(",")
            if len(sound) != len(surface):
                sound = surface if len(hanja) == 1 else "".join(map(self.read_hanja, surface))
            sounds.append(sound)
        return "".join(sounds)
