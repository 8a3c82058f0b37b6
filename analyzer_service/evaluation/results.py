"""What a comparison found, and its rows as the terminal, JSON and the report show them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from analyzer_service.evaluation.measures import MAIN_MEASURE, Scores
from analyzer_service.evaluation.significance import SIGNIFICANCE_LEVEL, paired_p_value
from analyzer_service.retrieval.index import Floats
from analyzer_service.retrieval.ranking import Ranking

MEAN = "mean"


class System(NamedTuple):
    """A profile under a ranking, or a run from elsewhere, which has no ranking."""

    name: str
    ranking: Ranking | None = None

    @property
    def label(self) -> str:
        return f"{self.name} {self.ranking.name}" if self.ranking else f"{self.name} (baseline)"


class Outcome(NamedTuple):
    scores: Scores
    index_terms: int | None = None


@dataclass
class Comparison:
    """One collection's results. The first system is the one that the others are tested against."""

    collection: str
    documents: int
    topics: dict[str, str]
    outcomes: dict[System, Outcome] = field(default_factory=dict)
    sweeps: dict[str, dict[float, float]] = field(default_factory=dict)  # nDCG@10 by profile and p


class Row(NamedTuple):
    system: System
    means: dict[str, float]
    p_values: dict[str, float | None]  # None in the first row
    index_terms: int | None
    curve: Floats

    def is_significant(self, measure: str) -> bool:
        p_value = self.p_values[measure]
        return p_value is not None and p_value < SIGNIFICANCE_LEVEL

    @property
    def shown_p_value(self) -> str:
        p_value = self.p_values[MAIN_MEASURE]
        return "–" if p_value is None else "<0.001" if p_value < 0.001 else f"{p_value:.3f}"

    @property
    def shown_index_terms(self) -> str:
        return "–" if self.index_terms is None else f"{self.index_terms:,}"


class Summary(NamedTuple):
    """The table of one collection, or of the mean over several."""

    name: str
    comparisons: Sequence[Comparison]
    rows: list[Row]

    @property
    def documents(self) -> int:
        return sum(each.documents for each in self.comparisons)

    @property
    def queries(self) -> int:
        return sum(len(each.topics) for each in self.comparisons)

    @property
    def extent(self) -> str:
        several = f"{len(self.comparisons)} collections, " if len(self.comparisons) > 1 else ""
        return f"{several}{self.documents:,} documents, {self.queries:,} queries"

    def records(self, depth: int) -> list[dict[str, Any]]:
        """The rows as `evaluate --format jsonl` gives them."""
        return [
            {
                "collection": self.name,
                "profile": row.system.name if row.system.ranking else None,
                "ranking": row.system.ranking and row.system.ranking.name,
                "baseline": None if row.system.ranking else row.system.name,
                **row.means,
                "index_terms": row.index_terms,
                "p_values": row.p_values,
                "documents": self.documents,
                "queries": self.queries,
                "depth": depth,
            }
            for row in self.rows
        ]


def summarize(comparisons: Sequence[Comparison]) -> Summary:
    """Each collection weighs the same. A system that some collection lacks has no mean."""
    systems = [
        each for each in comparisons[0].outcomes if all(each in other.outcomes for other in comparisons)
    ]
    rows = [_row(system, systems[0], comparisons) for system in systems]
    return Summary(MEAN if len(comparisons) > 1 else comparisons[0].collection, comparisons, rows)


def _row(system: System, first: System, comparisons: Sequence[Comparison]) -> Row:
    own = [each.outcomes[system].scores for each in comparisons]
    reference = [each.outcomes[first].scores for each in comparisons]
    means, p_values = {}, {}
    for measure in own[0].by_query:
        means[measure] = fmean(scores.mean(measure) for scores in own)
        differences = [a.by_query[measure] - b.by_query[measure] for a, b in zip(own, reference, strict=True)]
        p_values[measure] = None if system == first else paired_p_value(differences)
    terms = [count for each in comparisons if (count := each.outcomes[system].index_terms) is not None]
    curve = np.mean([scores.curve for scores in own], axis=0)
    return Row(system, means, p_values, round(fmean(terms)) if terms else None, curve)
