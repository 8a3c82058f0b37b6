"""Whether a difference between two systems is more than the luck of the queries."""

import math
from collections.abc import Sequence

from scipy.special import stdtr

from analyzer_service.retrieval.index import Floats

SIGNIFICANCE_LEVEL = 0.05
# Differences this small are rounding.
TIE = 1e-12


def paired_p_value(differences: Sequence[Floats]) -> float | None:
    """The two-sided paired t-test, given each collection's differences by query. None if there are too few.

    Collections weigh the same, as they do in the mean; the degrees of freedom are Satterthwaite's (1946).
    """
    if any(len(each) < 2 for each in differences):
        return None
    total = abs(sum(float(each.mean()) for each in differences))
    variances = [float(each.var(ddof=1)) / len(each) for each in differences]
    error = math.sqrt(sum(variances))
    if total < TIE or error < TIE:
        return 1.0 if total < TIE else 0.0
    parts = (variance**2 / (len(each) - 1) for variance, each in zip(variances, differences, strict=True))
    return float(2 * stdtr(error**4 / sum(parts), -total / error))
