"""The default sentence spacer: logistic regression on each gap between two characters."""

from pathlib import Path

import numpy as np

from analyzer_service.segmentation.gaps import cut_at, open_gaps
from analyzer_service.segmentation.spacer_features import LONGEST_TEXT, MARGIN, Reader, gap_features
from analyzer_service.segmentation.storage import SPACER_FILE, Array, load_arrays, unpack_words

SCALE = 16  # weights are stored as whole numbers, in sixteenths of a nat
SHORTEST_OWN_WORD = 3  # shorter ones turn up by chance, across true spaces

_OVERLAP = 40
_OWN_WORD_PENALTY = 4.0
_FEWEST_MISSING = 0.02


class Spacer:
    """It holds a tagger, so each thread needs its own."""

    def __init__(self, tables: dict[str, Array]) -> None:
        self._weights = tables["weights"]
        self._own_words: dict[str, list[str]] = {}
        for word in unpack_words(tables["own_words"]):
            self._own_words.setdefault(word[:SHORTEST_OWN_WORD], []).append(word)
        self._reader = Reader()

    def space(self, line: str) -> str:
        """`line` with the spaces that it lacks. Nothing is removed or changed."""
        gaps = np.array(open_gaps(line), int)
        if not len(gaps):
            return line
        words = line.split()
        odds = self.log_odds("".join(words))
        # A writer who typed most of the spaces probably meant the others to be absent.
        typed_share = (len(words) - 1) / max(1, int((odds > 0).sum()))
        threshold = -np.log(max(1 - typed_share, _FEWEST_MISSING))
        spaces_before = np.cumsum([character.isspace() for character in line])
        return " ".join(cut_at(line, gaps[odds[gaps - spaces_before[gaps]] > threshold].tolist()))

    def log_odds(self, text: str) -> Array:
        """Of a space before each character of a text that has none."""
        odds = np.zeros(len(text))
        step = LONGEST_TEXT - 2 * _OVERLAP
        for start in range(0, len(text), step):
            first = max(0, start - _OVERLAP)
            characters = self._reader.read([text[first : start + step + _OVERLAP]])
            gaps = np.arange(max(start, 1), min(start + step, len(text)))
            odds[gaps] = self._weights[gap_features(characters, gaps - first + MARGIN)].sum(axis=0) / SCALE
        if self._own_words:
            odds[self._inside_own_words(text)] -= _OWN_WORD_PENALTY
        return odds

    def _inside_own_words(self, text: str) -> Array:
        inside = np.zeros(len(text), bool)
        for start in range(len(text)):
            for word in self._own_words.get(text[start : start + SHORTEST_OWN_WORD], ()):
                if text.startswith(word, start):
                    inside[start + 1 : start + len(word)] = True
        return inside


def load_spacer(folder: Path) -> Spacer:
    """The default spacer of a model's `segmentation` folder."""
    return Spacer(load_arrays(folder / SPACER_FILE))
