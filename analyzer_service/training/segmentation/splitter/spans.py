"""A semi-Markov conditional random field (Sarawagi and Cohen, 2004) over the spans of a string."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analyzer_service.segmentation.storage import Array
from analyzer_service.training.segmentation.adagrad import AdaGrad

_BATCH = 256
_NEGLIGIBLE = 1e-3  # most spans are hopeless, and skipping their updates saves most of the work


class Lattices(NamedTuple):
    """Examples of one length. They share their spans, so they can be handled as arrays."""

    starts: Array  # [span]
    ends: Array  # [span]
    features: Array  # [example, span, template]: indices of weights
    gold: Array  # [example, span]
    importance: Array  # [example]


def span_probabilities(scores: Array, starts: Array, ends: Array) -> Array:
    """The forward-backward algorithm: each span's chance of being a word, as [example, span]."""
    length = int(ends.max())
    scores = scores.T.astype(np.float64)
    forward = np.zeros((length + 1, scores.shape[1]))
    backward = np.zeros_like(forward)
    for step in range(1, length + 1):
        ending, starting = ends == step, starts == length - step
        forward[step] = _log_sum(forward[starts[ending]] + scores[ending])
        backward[length - step] = _log_sum(backward[ends[starting]] + scores[starting])
    probabilities: Array = np.exp(forward[starts] + scores + backward[ends] - forward[length])
    return probabilities.T


def _log_sum(logs: Array) -> Array:
    top = logs.max(axis=0)
    total: Array = top + np.log(np.exp(logs - top).sum(axis=0))
    return total


def fit(groups: Sequence[Lattices], rates: Array, epochs: int) -> Array:
    """Maximises the likelihood, with a learning rate for each weight. Returns the weights."""
    random = np.random.RandomState(0)
    model = AdaGrad(len(rates))
    for epoch in range(epochs):
        batches = [
            (group, examples)
            for group in groups
            for examples in np.array_split(random.permutation(len(group.gold)), len(group.gold) // _BATCH + 1)
        ]
        for number in random.permutation(len(batches)):
            group, examples = batches[number]
            features = group.features[examples]
            expected = span_probabilities(model.weights[features].sum(axis=2), group.starts, group.ends)
            error = (group.gold[examples] - expected) * group.importance[examples, None]
            matters = np.abs(error) > _NEGLIGIBLE
            model.step(features[matters], error[matters], rates[features[matters]] * (1 - epoch / epochs))
    return model.weights
