"""Learns the default spacer from spaced text."""

from collections.abc import Iterator

import numpy as np
from scipy.special import expit

from analyzer_service.segmentation.spacer import SCALE
from analyzer_service.segmentation.spacer_features import (
    LONGEST_TEXT,
    MARGIN,
    TABLE_BITS,
    Characters,
    Reader,
    gap_features,
)
from analyzer_service.segmentation.storage import Array, pack_words
from analyzer_service.training.segmentation.adagrad import AdaGrad
from analyzer_service.training.segmentation.corpus import Corpus

_NO_GAP = 2  # the label of filler and of a text's first character; the others are 1 after a space, or 0
_TEXTS_A_READ = 2000
_BATCH_CHARACTERS = 8000
_FEWEST_BATCHES = 50
_PASSAGE_CHARACTERS = 20_000
_CAREFUL_SHARE = 0.2
_NEGLIGIBLE = 0.02


def learn_spacer(corpus: Corpus) -> dict[str, Array]:
    """Learns from all the text, then again from its most consistently spaced passages.

    Writers disagree about spaces, and the careful ones are those whom a model predicts best.
    """
    learner = _Learner(list(dict.fromkeys(_texts(corpus))))
    errors = learner.epoch(np.arange(len(learner.sizes)), rate=0.15)
    careful = _most_predictable(errors, learner.sizes)
    for rate in (0.15, 0.1):
        learner.epoch(careful, rate)
    weights = np.rint(learner.model.weights * SCALE).clip(-127, 127).astype(np.int8)
    return {"weights": weights, "own_words": pack_words([])}


def _texts(corpus: Corpus) -> Iterator[str]:
    """The lines, with long ones broken between words."""
    for words in corpus.lines():
        start = size = 0
        for end, word in enumerate(words):
            if size and size + len(word) > LONGEST_TEXT:
                yield " ".join(words[start:end])[: 2 * LONGEST_TEXT]
                start, size = end, 0
            size += len(word)
        yield " ".join(words[start:])[: 2 * LONGEST_TEXT]


def _most_predictable(errors: Array, sizes: Array) -> Array:
    """Whole passages are judged, since a choice of single lines would keep only the easy ones."""
    _, passage = np.unique(np.cumsum(sizes) // _PASSAGE_CHARACTERS, return_inverse=True)
    rates = np.bincount(passage, errors) / np.bincount(passage, sizes)
    return np.flatnonzero(rates[passage] <= np.quantile(rates, _CAREFUL_SHARE))


def _labels(text: str) -> str:
    after_space = "".join("1".ljust(len(word), "0") for word in text.split())
    return str(_NO_GAP) * (MARGIN + 1) + after_space[1:]


class _Learner:
    """The texts lie end to end, each after its filler."""

    def __init__(self, texts: list[str]) -> None:
        labels = list(map(_labels, texts))
        self.sizes = np.array(list(map(len, labels)))
        self._starts = np.cumsum(self.sizes) - self.sizes
        self._labels = np.frombuffer("".join(labels).encode(), np.uint8) - ord("0")
        reader, pieces = Reader(), []
        for start in range(0, len(texts), _TEXTS_A_READ):
            read = reader.read(text.replace(" ", "") for text in texts[start : start + _TEXTS_A_READ])
            pieces.append([column[:-MARGIN] for column in read])
        self._characters = Characters(*map(np.concatenate, zip(*pieces, strict=True)))
        self.model = AdaGrad(1 << TABLE_BITS)
        self._random = np.random.RandomState(0)

    def epoch(self, texts: Array, rate: float) -> Array:
        """Returns each text's error just before it was learned from."""
        errors = np.zeros(len(self.sizes))
        batches = max(self.sizes[texts].sum() // _BATCH_CHARACTERS, min(_FEWEST_BATCHES, len(texts)))
        for batch in np.array_split(self._random.permutation(texts), min(batches, len(texts))):
            sizes = self.sizes[batch]
            owner = np.repeat(np.arange(len(batch)), sizes)
            positions = (self._starts[batch] - (np.cumsum(sizes) - sizes))[owner] + np.arange(len(owner))
            labels = self._labels[positions]
            gaps = np.flatnonzero(labels != _NO_GAP)
            with_filler = self._characters.take(np.append(positions, range(MARGIN)))
            features = gap_features(with_filler, gaps)
            error = labels[gaps] - expit(self.model.weights[features].sum(axis=0))
            errors[batch] = np.bincount(owner[gaps], np.abs(error), len(batch))

            matters = np.abs(error) > _NEGLIGIBLE
            self.model.step(features[:, matters].T, error[matters], rate)
        return errors
