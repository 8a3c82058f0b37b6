"""Learns how precise each rule is, widening the statistics as it goes (Kwak et al. 2000, Algorithm 3)."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from analyzer_service.compounds.corpus import Array, TaggedCorpus, pack
from analyzer_service.compounds.matcher import Match, RuleMatcher
from analyzer_service.compounds.rules import Rule
from analyzer_service.compounds.statistics import SeedInformation, Statistics
from analyzer_service.compounds.symbols import yields_term

MODIFIED_FREQUENCY_THRESHOLD = 2
SETTLED = 0.0005
MAX_CYCLES = 30
_BLOCK = 1 << 20


class Cycle(NamedTuple):
    precisions: Array  # one a rule
    statistics: Statistics


def learn_precision(
    corpus: TaggedCorpus, rules: Sequence[Rule], complete: Statistics, bar: SeedInformation
) -> Iterator[Cycle]:
    """Each cycle in turn; the last is the settled one."""
    compounds, made = count_candidates(corpus, rules)
    candidates, needed = made.sum(axis=1), bar.of(compounds)
    statistics, previous = complete, -1.0
    for _ in range(MAX_CYCLES):
        precisions = made @ (statistics.mutual_information(compounds) > needed).astype(float) / candidates
        yield Cycle(precisions, statistics)
        if abs(precisions.mean() - previous) < SETTLED:
            return
        previous = precisions.mean()
        modified = precisions @ made
        frequent = modified > MODIFIED_FREQUENCY_THRESHOLD
        # Always from the counted statistics, or an occurrence would be added again in every cycle.
        statistics = complete.at_least(compounds[frequent], modified[frequent].round().astype(np.int64))


def count_candidates(corpus: TaggedCorpus, rules: Sequence[Rule]) -> tuple[Array, sparse.csr_array]:
    """The compounds that the rules make in the corpus, and how often: a row a rule, a column a compound."""
    is_member = np.array([yields_term(symbol) for symbol in corpus.symbol_names])[corpus.symbols]
    members, members_before = corpus.nouns[is_member], is_member.cumsum(dtype=np.int32) - is_member
    rule_rows = {rule: row for row, rule in enumerate(rules)}
    rows, found = [], []
    for matches, places in _places_of_matches(corpus, rules):
        before = members_before[places]
        for match in matches:
            compounds = pack(
                *(members[before + back] for back in (match.first, match.middle, match.last) if back)
            )
            for rule in match.rules:
                rows.append(np.full(len(compounds), rule_rows[rule], np.int32))
                found.append(compounds)
    compounds, columns = np.unique(np.concatenate(found), return_inverse=True)
    ones = np.ones(len(columns))
    return compounds, sparse.csr_array((ones, (np.concatenate(rows), columns)), (len(rules), len(compounds)))


def _places_of_matches(
    corpus: TaggedCorpus, rules: Sequence[Rule]
) -> Iterator[tuple[tuple[Match, ...], Array]]:
    state = RuleMatcher(rules).start
    matches: dict[int, tuple[Match, ...]] = {}
    places: defaultdict[int, array[int]] = defaultdict(lambda: array("q"))
    for block in range(1, len(corpus.symbols), _BLOCK):
        symbols = map(corpus.symbol_names.__getitem__, corpus.symbols[block : block + _BLOCK].tolist())
        for place, symbol in enumerate(symbols, block):
            state = state[symbol]
            if state.matches:
                matches[id(state)] = state.matches
                places[id(state)].append(place)
    return ((matches[state_id], np.array(found)) for state_id, found in places.items())
