"""Running every profile under every ranking on a collection."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice, product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analyzer_service.evaluation import DEFAULT_DEPTH
from analyzer_service.evaluation.backends import Backend, Indexed, in_memory
from analyzer_service.evaluation.collections import Collection
from analyzer_service.evaluation.measures import MAIN_MEASURE, Judge, Scores
from analyzer_service.evaluation.results import Comparison, Outcome, System
from analyzer_service.evaluation.trec import Run, trec_id, write_run
from analyzer_service.retrieval.ranking import MAX_HITS, Ranking

if TYPE_CHECKING:
    from analyzer_service import Analyzer

P_SWEEP = (1.0, 1.5, 2.0, 3.0, 5.0, 10.0, math.inf)

# Wraps a long loop, given its items, a description and their number.
Watch = Callable[[Iterable[Any], str, int], Iterable[Any]]


def _unwatched(items: Iterable[Any], description: str, total: int) -> Iterable[Any]:
    return items


def _run_path(folder: Path, collection: Collection, profile: str, ranking: Ranking) -> Path:
    return folder / f"{collection.name}.{profile}.{ranking.name}.trec"


@dataclass(frozen=True)
class Experiment:
    analyzers: Sequence[Analyzer]
    rankings: Sequence[Ranking]
    depth: int = DEFAULT_DEPTH
    backend: Backend = in_memory
    runs: Path | None = None  # the folder for TREC runs
    sweep: Sequence[float] = ()  # values of p to measure beside the rankings
    watch: Watch = _unwatched

    def compare(self, collection: Collection, baselines: Mapping[str, Scores] | None = None) -> Comparison:
        """Baselines come first, so that bokhap is tested against them."""
        comparison = Comparison(collection.name, collection.size, collection.topics)
        comparison.outcomes.update(
            {System(name): Outcome(scores) for name, scores in (baselines or {}).items()}
        )
        for analyzer in self.analyzers:
            self._add_profile(comparison, collection, analyzer)
        return comparison

    def run_paths(self, collection: Collection) -> list[Path]:
        """The files that `compare` writes."""
        systems = product(self.analyzers, self.rankings)
        return [
            _run_path(self.runs, collection, each.profile, ranking) for each, ranking in systems if self.runs
        ]

    def _add_profile(self, comparison: Comparison, collection: Collection, analyzer: Analyzer) -> None:
        """Analyses the collection once, for all rankings."""
        profile, judge = analyzer.profile, Judge(collection.qrels, self.depth)
        counted = self.watch(collection.documents(), f"{collection.name}: counting", collection.size)
        analyzer = analyzer.for_collection(each.full_text for each in counted)
        documents = self.watch(collection.documents(), f"{collection.name}: {profile}", collection.size)
        with self.backend(documents, list(collection.topics.values()), analyzer) as indexed:

            @cache
            def measure(ranking: Ranking) -> Scores:
                run = self._run(collection, indexed, ranking)
                if self.runs and ranking in self.rankings:
                    write_run(
                        _run_path(self.runs, collection, profile, ranking), run, f"{profile}.{ranking.name}"
                    )
                return judge.measure(run)

            for ranking in self.rankings:
                comparison.outcomes[System(profile, ranking)] = Outcome(measure(ranking), indexed.index_terms)
            if self.sweep:
                comparison.sweeps[profile] = {
                    p: measure(Ranking("pnorm", p)).mean(MAIN_MEASURE) for p in self.sweep
                }

    def _run(self, collection: Collection, indexed: Indexed, ranking: Ranking) -> Run:
        step = f"{collection.name}: {ranking.name}" + (
            f", p {ranking.p:g}" if ranking.name == "pnorm" else ""
        )
        depth = min(self.depth + bool(collection.own_ids), MAX_HITS)  # one to spare for a hit that is dropped
        results = self.watch(indexed.rank(ranking, depth), step, len(collection.topics))
        written, run = cache(trec_id), {}
        for query, ranked in zip(collection.topics, results, strict=True):
            hits = dict(zip(map(written, ranked), ranked.values(), strict=True))
            if query in collection.own_ids:
                hits.pop(query, None)
            run[query] = dict(islice(hits.items(), self.depth))
        return run
