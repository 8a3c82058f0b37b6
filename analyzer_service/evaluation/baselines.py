"""Runs from other systems, matched to the collections that they answer."""

import heapq
import logging
import re
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from analyzer_service.errors import InputError
from analyzer_service.evaluation.collections import Collection
from analyzer_service.evaluation.ids import respelled, respellings
from analyzer_service.evaluation.measures import Judge, Scores
from analyzer_service.evaluation.trec import read_run
from analyzer_service.inputs.decoding import system_text
from analyzer_service.inputs.rows import excerpt

log = logging.getLogger(__name__)

_SUFFIX = re.compile(r"(?<=.)(\.(trec|run|txt|tsv|csv|gz))+$", re.IGNORECASE)


def measure_baselines(
    paths: Sequence[Path], collections: Sequence[Collection], depth: int
) -> dict[str, dict[str, Scores]]:
    """Scores by collection and baseline. Among several collections, a run is named `<collection>.<name>`."""
    scores: dict[str, dict[str, Scores]] = {each.name: {} for each in collections}
    for path in paths:
        name = _SUFFIX.sub("", system_text(path.name))
        named = [each for each in collections if f"{name}.".startswith(f"{each.name}.")]
        if not named and len(collections) > 1:
            cause = (
                f"begin the file's name with that of its collection, as in {collections[0].name}.{path.name}"
            )
            raise InputError(cause, path)
        collection = max(named or collections, key=lambda each: len(each.name))
        if named:
            name = name[len(collection.name) + 1 :] or "run"
        if name in scores[collection.name]:
            raise InputError(f"another baseline is called {excerpt(name)} too; rename one", path)
        scores[collection.name][name] = _measure(path, collection, depth)
    return scores


def _measure(path: Path, collection: Collection, depth: int) -> Scores:
    run = read_run(path)
    run = respelled(run, respellings(run, collection.topics, path, collection.name))
    if spellings := respellings(chain(*run.values()), collection.ids, path, collection.name):
        run = {query: respelled(hits, spellings) for query, hits in run.items()}
    for query in collection.own_ids & run.keys():
        run[query].pop(query, None)
    # Cut to the depth of our own runs, with ties in trec_eval's order, or recall would not compare.
    answered = {
        query: dict(heapq.nlargest(depth, run[query].items(), key=lambda hit: hit[::-1]))
        for query in collection.topics
        if query in run
    }
    if not answered:
        cause = f"none of its queries, such as {excerpt(next(iter(run)))}, is judged in {collection.name}"
        raise InputError(cause, path)
    if missing := len(collection.topics) - len(answered):
        log.warning(
            "%s: no results for %d of %d queries, which score 0", path, missing, len(collection.topics)
        )
    return Judge(collection.qrels, depth).measure(answered)
