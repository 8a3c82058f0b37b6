"""The averaged structured perceptron (Collins 2002), on the lattice that analysis runs.

An example allows several paths, such as a compound as one entry or as two. The best of them is the target.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analyzer_service.analysis.words.hanja import HanjaReader
from analyzer_service.analysis.words.lattice import Lattice, Mode
from analyzer_service.analysis.words.model import WordModel
from analyzer_service.analysis.words.scanning import Scanner
from analyzer_service.training.words.examples import LONGEST_EXAMPLE, Examples

SCALE = 3  # stored weights are in thirds of one update
_BEAM = 20  # updates; narrower than in use, so that the weights learn to keep the right path inside it
_LARGEST = 127
_FREE, _GUIDED = int(Mode.FREE), int(Mode.GUIDED)


def fit(model: WordModel, examples: Examples, epochs: int, say: Callable[[str], None]) -> WordModel:
    weights, exact = model.weights.copy(), np.zeros(len(model.weights), np.int64)
    delays = np.zeros(len(weights))  # each update times the step at which it came
    lattice, scanner = (
        Lattice(replace(model, weights=weights, beam=_BEAM)),
        Scanner(HanjaReader(model.hanja).read),
    )
    step = 0
    for epoch in range(epochs):
        first_step, wrong = step, 0
        for cells, starts, ends in examples.batches(seed=epoch):
            scanner.scan(cells.data, len(cells))
            lattice.bind(cells.data, LONGEST_EXAMPLE)
            for start, end in zip(starts, ends, strict=True):
                if not 0 < end - start <= LONGEST_EXAMPLE:
                    continue
                step += 1
                lattice.read(start, end, _FREE, 0)
                if lattice.path_is_wanted():
                    continue
                found = lattice.weights_of_path()
                if lattice.read(start, end, _GUIDED, 0):
                    wrong += 1
                    wanted = lattice.weights_of_path()
                    for indices, sign in ((wanted, 1), (found, -1)):
                        np.add.at(exact, indices, sign)
                        np.add.at(delays, indices, float(sign * step))
                    changed = np.concatenate([wanted, found])
                    weights[changed] = np.maximum(np.minimum(exact[changed], _LARGEST), -_LARGEST)
        say(f"epoch {epoch + 1}: {wrong / (step - first_step):.1%} of {step - first_step:,} examples wrong")
    averaged = np.round(SCALE * (exact - delays / step)).clip(-_LARGEST, _LARGEST)
    return replace(model, weights=averaged.astype(np.int8))
