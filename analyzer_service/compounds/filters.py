"""Filters A to H of Kwak et al. (2000, Table 12 and 5.2): each scores candidates against a threshold."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analyzer_service.compounds.corpus import Array
from analyzer_service.compounds.statistics import SeedInformation, Statistics

# Chosen by `python -m benchmarks.rules`.
ALPHA = 80.0


@dataclass
class Evidence:
    """What is known of some candidates. Each filter asks only for what it needs."""

    nouns: Sequence[tuple[str, ...]]
    precisions: Sequence[float]
    statistics: Statistics
    seed_information: SeedInformation
    collection_counts: Counter[str]

    @cached_property
    def compounds(self) -> Array:
        return self.statistics.pack(self.nouns)

    @cached_property
    def information(self) -> Array:
        return self.statistics.mutual_information(self.compounds)


class Filter(NamedTuple):
    measure: str
    score: Callable[[Evidence], Array]
    threshold: float | None  # None stands for the seeds' mean mutual information

    def judge(self, evidence: Evidence) -> tuple[Array, Array]:
        """Each candidate's score, and the least that is kept. A score of NaN is never kept."""
        if self.threshold is None:
            return self.score(evidence), evidence.seed_information.of(evidence.compounds)
        return self.score(evidence), np.full(len(evidence.nouns), self.threshold)


def smoothed_information(alpha: float) -> Filter:
    """Filter H. A compound never seen counts as independent nouns, so its rule's precision decides."""
    return Filter(
        f"MI + {alpha:g} × precision",
        lambda evidence: np.nan_to_num(evidence.information) + alpha * np.array(evidence.precisions),
        None,
    )


def _collection_frequency(evidence: Evidence) -> Array:
    return np.array([evidence.collection_counts["".join(nouns)] for nouns in evidence.nouns])


FILTERS: dict[str, Filter | None] = {
    "a": Filter("MI", lambda evidence: evidence.information, 0),
    "b": Filter("MI", lambda evidence: evidence.information, None),
    "c": Filter("training frequency", lambda evidence: evidence.statistics.frequency(evidence.compounds), 4),
    "d": Filter("collection frequency", _collection_frequency, 2),
    "e": Filter("head frequency", lambda evidence: evidence.statistics.head_frequency(evidence.compounds), 5),
    "f": Filter(
        "modifier frequency", lambda evidence: evidence.statistics.modifier_frequency(evidence.compounds), 5
    ),
    "g": None,
    "h": smoothed_information(ALPHA),
}
