"""The rules and statistics of a model folder."""

import json
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from analyzer_service.compounds.rules import Rule
from analyzer_service.compounds.statistics import SeedInformation, Statistics

_RULES = "rules.jsonl"
_SEEDS = "seed-information.json"
_STATISTICS = "statistics.xz"


class CompoundModel:
    def __init__(self, folder: Path) -> None:
        records = map(json.loads, (folder / _RULES).read_bytes().splitlines())
        self.rules = tuple(replace(Rule.parse(record.pop("rule")), **record) for record in records)
        self.seed_information = SeedInformation(**json.loads((folder / _SEEDS).read_bytes()))
        # Read now, so that a folder trained anew cannot be mixed with this one; unpacked only if needed.
        self._packed_statistics = (folder / _STATISTICS).read_bytes()

    @cached_property
    def statistics(self) -> Statistics:
        return Statistics.from_bytes(self._packed_statistics)


def rule_record(rule: Rule) -> dict[str, object]:
    return {
        "rule": str(rule),
        "precision": rule.precision,
        "frequency": rule.frequency,
        "seeds": rule.seeds,
        "example": rule.example,
    }


def write_compound_model(
    folder: Path, rules: Iterable[Rule], statistics: Statistics, seed_information: SeedInformation
) -> None:
    ordered = sorted(rules, key=lambda rule: (-rule.frequency, str(rule)))
    lines = (json.dumps(rule_record(rule), ensure_ascii=False) + "\n" for rule in ordered)
    (folder / _RULES).write_bytes("".join(lines).encode())
    rounded = {name: round(value, 4) for name, value in seed_information._asdict().items()}
    (folder / _SEEDS).write_bytes(json.dumps(rounded).encode() + b"\n")
    (folder / _STATISTICS).write_bytes(statistics.to_bytes())
