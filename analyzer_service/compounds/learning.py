"""From a tagged corpus and seeds to rules with precision: all of Kwak et al. (2000, section 4)."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analyzer_service.compounds.corpus import Array, TaggedCorpus
from analyzer_service.compounds.extraction import MIN_FREQUENCY_FOR_A_SEED, MIN_SEEDS, extract_rules
from analyzer_service.compounds.precision import learn_precision
from analyzer_service.compounds.rules import Rule
from analyzer_service.compounds.statistics import SeedInformation, Statistics
from analyzer_service.errors import InputError

# The paper has 10,368 seeds for a million words, which hold about as many nouns.
NOUNS_FOR_AN_AUTOMATIC_SEED = 100
MIN_AUTOMATIC_SEEDS = 200


class Learned(NamedTuple):
    rules: dict[Rule, int]  # each with the place in the corpus of an example
    statistics: Statistics
    seed_information: SeedInformation
    seeds_seen: int
    negative_rules: int
    mean_precisions: list[float]  # one a cycle


def learn(
    corpus: TaggedCorpus, seeds: Collection[tuple[str, ...]] | None, on_cycle: Callable[[int, float], None]
) -> Learned:
    complete = Statistics.count(corpus)
    packed = _frequent_compounds(complete) if seeds is None else corpus.pack_compounds(seeds)
    seen = int(np.count_nonzero(complete.frequency(packed)))
    extraction = extract_rules(corpus, packed)
    if not seen or not extraction.rules:
        raise InputError(
            f"the corpus is too small to learn from: it has {complete.total_nouns:,} nouns and {seen:,} of "
            f"the seeds, and a rule needs {MIN_SEEDS} seeds that each occur {MIN_FREQUENCY_FOR_A_SEED} times "
            "in the same pattern; give more text" + ("" if seeds is None else ", or leave out --seeds")
        )
    bar = SeedInformation.measure(complete, packed)
    means: list[float] = []
    for cycle in learn_precision(corpus, list(extraction.rules), complete, bar):
        means.append(float(cycle.precisions.mean()))
        on_cycle(len(means), means[-1])
    rules = {
        replace(rule, precision=round(precision, 4)): place
        for (rule, place), precision in zip(extraction.rules.items(), cycle.precisions.tolist(), strict=True)
    }
    return Learned(rules, cycle.statistics, bar, seen, extraction.negative, means)


def _frequent_compounds(complete: Statistics) -> Array:
    wanted = max(complete.total_nouns // NOUNS_FOR_AN_AUTOMATIC_SEED, MIN_AUTOMATIC_SEEDS)
    most = np.argsort(-complete.compound_counts, kind="stable")[:wanted]
    return np.sort(complete.compounds[most[complete.compound_counts[most] >= MIN_FREQUENCY_FOR_A_SEED]])
