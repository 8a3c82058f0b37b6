"""AdaGrad (Duchi, Hazan and Singer, 2011) for models that add up a few weights of a large table."""

import numpy as np

from analyzer_service.segmentation.storage import Array


class AdaGrad:
    def __init__(self, size: int) -> None:
        self.weights = np.zeros(size, np.float32)
        self._squares = np.ones_like(self.weights)
        self._gradient = np.zeros_like(self.weights)

    def step(self, features: Array, errors: Array, rates: Array | float) -> None:
        """`features` is [decision, template], and `rates` is one number or of the same shape."""
        touched = features.ravel().astype(np.intp)
        np.add.at(self._gradient, touched, np.repeat(errors.astype(np.float32), features.shape[1]))
        gradient = self._gradient[touched]
        self._squares[touched] += gradient * gradient
        self.weights[touched] += np.ravel(rates) * gradient / np.sqrt(self._squares[touched])
        self._gradient[touched] = 0
