"""Effectiveness of a run, query by query, from ir-measures."""

from collections.abc import Mapping
from dataclasses import dataclass

import ir_measures
import numpy as np

from analyzer_service.evaluation import DEFAULT_DEPTH
from analyzer_service.evaluation.trec import Qrels
from analyzer_service.retrieval.index import Floats

RECALL_LEVELS = tuple(level / 10 for level in range(11))
MAIN_MEASURE = "ndcg_at_10"


def measure_titles(depth: int) -> dict[str, str]:
    """Each measure's heading, by its name in JSON."""
    return {
        MAIN_MEASURE: "nDCG@10",
        "recall": f"Recall@{depth}",
        "eleven_point_ap": "11-pt AP",
        "p_at_10": "P@10",
    }


@dataclass(frozen=True)
class Scores:
    by_query: dict[str, Floats]  # for each measure, in the order of the judgements
    curve: Floats  # mean interpolated precision at RECALL_LEVELS

    def mean(self, measure: str) -> float:
        return float(self.by_query[measure].mean())


class Judge:
    """Every judged query counts: one that retrieves nothing scores 0."""

    def __init__(self, qrels: Qrels, depth: int = DEFAULT_DEPTH) -> None:
        measures = [ir_measures.nDCG @ 10, ir_measures.R @ depth, ir_measures.P @ 10]
        measures += [ir_measures.IPrec @ level for level in RECALL_LEVELS]
        self._rows = {measure: row for row, measure in enumerate(measures)}
        self._columns = {query: column for column, query in enumerate(qrels)}
        self._evaluator = ir_measures.pytrec_eval.evaluator(measures, qrels)

    def measure(self, run: Mapping[str, dict[str, float]]) -> Scores:
        values = np.zeros((len(self._rows), len(self._columns)))
        for metric in self._evaluator.iter_calc({query: ranked for query, ranked in run.items() if ranked}):
            values[self._rows[metric.measure], self._columns[metric.query_id]] = metric.value
        ndcg, recall, precision = values[:3]
        interpolated = values[3:]
        by_query = {
            MAIN_MEASURE: ndcg,
            "recall": recall,
            "eleven_point_ap": interpolated.mean(axis=0),
            "p_at_10": precision,
        }
        return Scores(by_query, interpolated.mean(axis=1))
