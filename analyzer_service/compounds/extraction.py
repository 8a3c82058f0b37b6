"""Finds rules where seeds occur (Kwak et al. 2000, Algorithm 1) and keeps the sound ones (Algorithm 2)."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from analyzer_service.compounds.corpus import NO_NOUN, Array, TaggedCorpus, pack, unpack
from analyzer_service.compounds.rules import Rule
from analyzer_service.compounds.symbols import NOUN, SCOPE_ENDS, is_negative, tag_of

# The paper sets no bound but the scope. One keeps the time linear in a text without sentence ends.
LONGEST_RULE = 8
MIN_FREQUENCY_FOR_A_SEED = 3
MIN_SEEDS = 2


class Extraction(NamedTuple):
    rules: dict[Rule, int]  # each with the place in the corpus of an example
    negative: int  # how many more were frequent enough, but held a negative word


def extract_rules(corpus: TaggedCorpus, seeds: Array) -> Extraction:
    tags = sorted({tag_of(symbol) for symbol in corpus.symbol_names})
    tag_ids = np.array([tags.index(tag_of(symbol)) for symbol in corpus.symbol_names], np.int32)
    rules: dict[Rule, int] = {}
    for distances, starts, found in _occurrences(corpus, seeds):
        length = distances[-1] + 1
        between = [distance for distance in range(1, length) if distance not in distances]
        columns = [tag_ids[corpus.symbols[starts + edge]] for edge in (-1, length)]
        columns += [corpus.symbols[starts + distance] for distance in between]
        for row, frequency, seed_count in _frequent_patterns(columns, found):
            front, rear, *inner = (column[row] for column in columns)
            named = {d: corpus.symbol_names[symbol] for d, symbol in zip(between, inner, strict=True)}
            symbols = tuple(named.get(distance, NOUN) for distance in range(length))
            positions = (1, *(distance + 1 for distance in distances))
            rule = Rule(tags[front], symbols, tags[rear], positions, frequency=frequency, seeds=seed_count)
            rules[rule] = int(starts[row])
    sound = {rule: place for rule, place in rules.items() if not any(map(is_negative, rule.symbols))}
    return Extraction(sound, len(rules) - len(sound))


def _occurrences(corpus: TaggedCorpus, seeds: Array) -> Iterator[tuple[tuple[int, ...], Array, Array]]:
    """For each set of distances from a seed's first noun to its others: where seeds stand so, and which."""
    nouns = np.concatenate([corpus.nouns, np.full(LONGEST_RULE, NO_NOUN, corpus.nouns.dtype)])
    ends_scope = np.array([tag_of(symbol) in SCOPE_ENDS for symbol in corpus.symbol_names])
    scopes = np.concatenate([ends_scope[corpus.symbols], np.ones(LONGEST_RULE, bool)]).cumsum(dtype=np.int32)

    def reaching(starts: Array, distance: int) -> Array:
        return starts.compress(
            (nouns[starts + distance] != NO_NOUN) & (scopes[starts + distance] == scopes[starts])
        )

    first, second, _ = unpack(seeds)
    beginnings = np.unique(pack(first, second))
    firsts = np.flatnonzero(np.isin(nouns, first))
    begun: dict[int, Array] = {}
    for distance in range(1, LONGEST_RULE):
        starts = reaching(firsts, distance)
        begun[distance] = starts[np.isin(pack(nouns[starts], nouns[starts + distance]), beginnings)]
    for distances in (*combinations(begun, 1), *combinations(begun, 2)):
        starts = reaching(begun[distances[0]], distances[-1])
        found = pack(nouns[starts], *(nouns[starts + distance] for distance in distances))
        is_seed = np.isin(found, seeds)
        yield distances, starts[is_seed], found[is_seed]


def _frequent_patterns(columns: list[Array], seeds: Array) -> Iterator[tuple[int, int, int]]:
    """For each pattern that enough seeds give often enough: a row of its best seed, its count, its seeds."""
    if not len(seeds):
        return
    order = np.lexsort([seeds, *columns])
    new_pattern = np.any([np.diff(column[order], prepend=-1) != 0 for column in columns], axis=0)
    groups = np.flatnonzero(new_pattern | (np.diff(seeds[order], prepend=-1) != 0))
    counts = np.diff(groups, append=len(order))
    frequent = counts >= MIN_FREQUENCY_FOR_A_SEED
    groups, counts = groups[frequent], counts[frequent]
    _, firsts, sizes = np.unique(new_pattern.cumsum()[groups], return_index=True, return_counts=True)
    for first, size in zip(firsts.tolist(), sizes.tolist(), strict=True):
        if size >= MIN_SEEDS:
            own = counts[first : first + size]
            yield int(order[groups[first + own.argmax()]]), int(own.sum()), size
