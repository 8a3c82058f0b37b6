"""Precision against yield of `bokhap pairs` on ChemProt.

    python -m benchmarks.pairs --data DIR

DIR/chemprot holds abstracts.tsv.gz, entities.tsv.gz and relations.tsv.gz. The relation labels choose the
seeds and score the result; the method never sees them.
"""

import argparse
import gzip
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from analyzer_service.inputs.documents import Document, read_documents
from analyzer_service.pairs.bootstrap import DEFAULT_THRESHOLD
from analyzer_service.pairs.collection import Collection
from analyzer_service.pairs.names import CHEMICAL, PROTEIN, Names, Pair, name_key
from analyzer_service.pairs.sentences import Sentence

NO_RELATION = "CPR:10"

Rows = list[dict[str, str]]
Line = tuple[object, ...]


def rows(path: Path) -> Rows:
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        header = next(lines).rstrip("\n").split("\t")
        return [dict(zip(header, line.rstrip("\n").split("\t"), strict=True)) for line in lines]


class Sample:
    """Some abstracts, with the name lists and labels of those abstracts alone."""

    def __init__(self, abstracts: list[Document], entities: Rows, relations: Rows) -> None:
        ids = {abstract.id for abstract in abstracts}
        own = [entity for entity in entities if entity["pmid"] in ids]
        # A few mentions end in a stray comma, which the command's reader drops too.
        listed = {(entity["text"].rstrip(","), entity["type"] == "CHEMICAL") for entity in own}
        self.chemicals = sorted(name for name, is_chemical in listed if is_chemical)
        self.proteins = sorted(name for name, is_chemical in listed if not is_chemical)
        key = {(entity["pmid"], entity["id"]): name_key(entity["text"]) for entity in own}
        self.related = {
            (key[row["pmid"], row["chemical"]], key[row["pmid"], row["protein"]])
            for row in relations
            if row["pmid"] in ids and row["group"] != NO_RELATION
        }
        self.collection = Collection(abstracts, Names(self.chemicals, self.proteins))
        shared = Counter(pair for sentence in self.collection.sentences for pair in pairs_in(sentence))
        self.by_frequency = sorted(shared, key=lambda pair: (-shared[pair], pair))
        self.seed_candidates = [pair for pair in self.by_frequency if pair in self.related]

    def precision(self, pairs: list[Pair]) -> str:
        return f"{sum(pair in self.related for pair in pairs) / len(pairs):.1%}" if pairs else "-"

    def measure(self, seeds: list[Pair], threshold: float = DEFAULT_THRESHOLD) -> Line:
        """Yield and precision, beside as many pairs taken by how often they share a sentence."""
        found = [each.pair for each in self.collection.bootstrap(seeds, threshold).pairs]
        baseline = [pair for pair in self.by_frequency if pair not in seeds][: len(found)]
        return f"{len(found):,}", self.precision(found), self.precision(baseline)


def pairs_in(sentence: Sentence) -> set[Pair]:
    chemicals, proteins = (
        {m.key for m in sentence.mentions if m.kind == kind} for kind in (CHEMICAL, PROTEIN)
    )
    return {(chemical, protein) for chemical in chemicals for protein in proteins if chemical != protein}


def run_command(abstracts: Path, sample: Sample, seeds: list[Pair]) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "analyzer_service", "pairs", str(abstracts), "--format", "jsonl"]
        lists: dict[str, Iterable[str]] = {
            "chemicals": sample.chemicals,
            "proteins": sample.proteins,
            "seeds": map("\t".join, seeds),
        }
        for option, lines in lists.items():
            Path(folder, option).write_text("\n".join(lines), encoding="utf-8")
            command += [f"--{option}", str(Path(folder, option))]
        started = time.perf_counter()
        output = subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    seconds, usage = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"The command took {seconds:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of CPU).\n")
    return [json.loads(line) for line in output.splitlines()]


def print_table(header: Line, lines: Iterable[Line]) -> None:
    for row in (header, ["---"] * len(header), *lines):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)


def default_run(records: list[dict[str, Any]], sample: Sample) -> list[Line]:
    found = [(name_key(record["chemical"]), name_key(record["protein"])) for record in records]
    groups = {"all": found} | {f"best {size}": found[:size] for size in (100, 200, 500)}
    for pair, record in sorted(zip(found, records, strict=True), key=lambda each: each[1]["generation"]):
        generation = record["generation"]
        groups.setdefault(f"generation {generation if generation < 3 else '3 and later'}", []).append(pair)
    groups["every pair that shares a sentence"] = sample.by_frequency
    return [(name, f"{len(pairs):,}", sample.precision(pairs)) for name, pairs in groups.items()]


def other_conditions(
    whole: Sample, abstracts: list[Document], entities: Rows, relations: Rows
) -> Iterator[Line]:
    candidates = whole.seed_candidates
    yield "all", "20 most frequent", *whole.measure(candidates[:20])
    yield "all", "300 most frequent", *whole.measure(candidates[:300])
    yield "all", "next 100 by frequency", *whole.measure(candidates[100:200])
    for draw in (1, 2, 3):
        yield (
            "all",
            f"100 at random, draw {draw}",
            *whole.measure(random.Random(draw).sample(candidates, 100)),
        )
    for split in (11, 12, 13):
        shuffled = random.Random(split).sample(abstracts, len(abstracts))
        for side, name in enumerate("ab"):
            half = Sample(shuffled[side::2], entities, relations)
            yield (
                f"half {split - 10}{name}",
                "its 100 most frequent",
                *half.measure(half.seed_candidates[:100]),
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--data", type=Path, required=True, metavar="DIR", help="the folder that holds chemprot/"
    )
    folder = parser.parse_args().data / "chemprot"
    abstracts = list(read_documents(folder / "abstracts.tsv.gz"))
    entities, relations = rows(folder / "entities.tsv.gz"), rows(folder / "relations.tsv.gz")
    whole = Sample(abstracts, entities, relations)
    seeds = whole.seed_candidates[:100]

    records = run_command(folder / "abstracts.tsv.gz", whole, seeds)
    print_table(("pairs", "number", "related"), default_run(records, whole))
    measures = ("new pairs", "related", "as many by co-occurrence")
    thresholds = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
    print_table(("threshold", *measures), [(each, *whole.measure(seeds, each)) for each in thresholds])
    print_table(("abstracts", "seeds", *measures), other_conditions(whole, abstracts, entities, relations))


if __name__ == "__main__":
    main()
