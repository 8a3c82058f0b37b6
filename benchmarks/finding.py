"""Does a plain `match` with `operator: and` find the text? Percent right by kind of query, beside Nori."""

import argparse
import signal
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from analyzer_service import Analyzer
from analyzer_service.analysis.streams import Role
from benchmarks import nori
from benchmarks.data import add_data_option
from benchmarks.report import Goal, Report
from benchmarks.speed_workload import BULK_SIZE, batches, set_up
from localnode import Node, Sidecar, find_engine

CASES = "cases.tsv"
INDEX = "bokhap-finding"
GOALS = {
    "spelling": 99.3,
    "unlisted": 98.5,
    "base": 96,
    "noun": 98,
    "syllable": 92,
    "verb": 90,
    "inside": 91,
    "across": 90,
    CASES: 90,
}


class Row(NamedTuple):
    kind: str
    query: str
    text: str
    should_find: bool


Finder = Callable[[Sequence[Row]], list[bool]]


def read_rows(data: Path) -> list[Row]:
    rows = []
    for name in ("dev.tsv", CASES):
        for line in (data / "finding" / name).read_text(encoding="utf-8").splitlines():
            kind, query, text, label = line.split("\t")
            rows.append(Row(CASES if name == CASES else kind, query, text, label == "1"))
    return rows


def _matches(query: Sequence[str], text: Sequence[str]) -> bool:
    return bool(query) and set(query) <= set(text)


def with_nori(rows: Sequence[Row]) -> list[bool]:
    terms = nori.terms([text for row in rows for text in (row.query, row.text)])
    return list(map(_matches, terms[::2], terms[1::2]))


def with_bokhap(rows: Sequence[Row]) -> list[bool]:
    analyze = Analyzer().analyze
    return [
        _matches(analyze(row.query).as_query().components.terms, analyze(row.text).components.terms)
        for row in rows
    ]


def with_one_reading(rows: Sequence[Row]) -> list[bool]:
    """As with the tokenizer that has no `side`."""
    analyze = Analyzer().analyze
    return [
        _matches(
            *(analyze(text).components.without(Role.ALTERNATIVE).terms for text in (row.query, row.text))
        )
        for row in rows
    ]


def percent_right(rows: Sequence[Row], found: Sequence[bool]) -> dict[str, float]:
    by_kind = defaultdict(list)
    for row, is_found in zip(rows, found, strict=True):
        by_kind[row.kind].append(is_found == row.should_find)
    return {kind: 100 * fmean(by_kind[kind]) for kind in GOALS}


def on_engine(name: str, rows: Sequence[Row]) -> list[bool]:
    """`setup`, `_bulk` and `match` on a real node. Each query is put to its own text alone."""
    with Sidecar() as sidecar, Node(find_engine(name), sidecar.url, heap="1g") as node:
        set_up(node)
        for batch in batches(enumerate(rows), BULK_SIZE):
            lines = [
                line for number, row in batch for line in ({"index": {"_id": number}}, {"text": row.text})
            ]
            assert not node.request("POST", f"{INDEX}/_bulk", lines)["errors"]
        node.request("POST", f"{INDEX}/_refresh")
        found = []
        for batch in batches(enumerate(rows), BULK_SIZE):
            searches = [line for number, row in batch for line in ({}, _search(number, row.query))]
            answers = node.request("POST", f"{INDEX}/_msearch", searches)["responses"]
            found += [answer["hits"]["total"]["value"] > 0 for answer in answers]
        return found


def _search(number: int, query: str) -> dict[str, object]:
    match = {"match": {"text": {"query": query, "operator": "and"}}}
    return {"size": 0, "query": {"bool": {"must": match, "filter": {"ids": {"values": [number]}}}}}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.finding", description=__doc__)
    add_data_option(parser)
    parser.add_argument(
        "--engine", action="append", default=[], help="also on a real node of this; repeatable"
    )
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the node is removed
    rows, report = read_rows(options.data), Report()
    finders: dict[str, Finder] = {
        "Nori": with_nori,
        "bokhap": with_bokhap,
        "bokhap, one reading": with_one_reading,
    }
    finders |= {f"bokhap on {name}": partial(on_engine, name) for name in options.engine}
    figures = {name: percent_right(rows, find(rows)) for name, find in finders.items()}
    table = ([name, *(f"{figure:.1f}" for figure in each.values())] for name, each in figures.items())
    report.table("Percent right.", ["", *GOALS], table)
    report.goals += [
        Goal(kind, figures["bokhap"][kind], at_least=goal, digits=1) for kind, goal in GOALS.items()
    ]
    report.summarize()


if __name__ == "__main__":
    main()
