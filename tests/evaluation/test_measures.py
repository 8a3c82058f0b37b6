from math import log2

import numpy as np
import pytest
from scipy import stats

from analyzer_service.evaluation.charts import round_ticks
from analyzer_service.evaluation.measures import Judge
from analyzer_service.evaluation.significance import paired_p_value


def test_measures_worked_out_by_hand():
    qrels = {
        "q1": {"a": 2, "b": 1, "c": 1, "d": 1},
        "empty": {"a": 1},
        "absent": {"a": 1},
        "hopeless": {"a": 0},
    }
    scores = Judge(qrels).measure({"q1": {"b": 3.0, "x": 2.0, "a": 1.0}, "empty": {}, "hopeless": {"a": 1.0}})
    expected = {
        "ndcg_at_10": (1 + 2 / log2(4)) / (2 + 1 / log2(3) + 1 / log2(4) + 1 / log2(5)),
        "recall": 2 / 4,
        "eleven_point_ap": (3 * 1 + 3 * 2 / 3) / 11,
        "p_at_10": 2 / 10,
    }
    for measure, value in expected.items():
        assert scores.by_query[measure].tolist() == pytest.approx([value, 0, 0, 0])
    assert (4 * scores.curve).tolist() == pytest.approx([1] * 3 + [2 / 3] * 3 + [0] * 5)


def test_one_collection_gets_the_paired_t_test():
    first, second = np.random.default_rng(1).random((2, 30))
    assert paired_p_value([first - second]) == pytest.approx(stats.ttest_rel(first, second).pvalue)


def test_collections_weigh_the_same_whatever_their_size():
    chance = np.random.default_rng(2)
    small, large = chance.normal(0.1, 0.3, 12), chance.normal(0, 0.1, 500)
    # That two means add up to 0 is Welch's hypothesis with one sign turned.
    assert paired_p_value([small, large]) == pytest.approx(
        stats.ttest_ind(small, -large, equal_var=False).pvalue
    )


@pytest.mark.parametrize(("differences", "expected"), [([0, 0, 0], 1), ([0.5, 0.5], 0), ([0.5], None)])
def test_differences_without_variance(differences, expected):
    assert paired_p_value([np.array(differences)]) == expected


@pytest.mark.parametrize(
    ("low", "high", "step", "texts"),
    [
        (0.61, 0.68, 0.002, ["0.60", "0.62", "0.64", "0.66", "0.68"]),
        (1, 1, 0.002, ["0.995", "1.000"]),
        (0, 0, 1, ["0", "1"]),
        (81_115, 81_115, 1, ["81,000", "81,500"]),
    ],
)
def test_an_axis_encloses_its_values_in_round_steps(low, high, step, texts):
    assert [text for _, text in round_ticks(low, high, step)] == texts
