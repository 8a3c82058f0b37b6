"""Ids that two files write differently: topic 051 in one is 51 in the other."""

import logging
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import TypeVar

from analyzer_service.inputs.rows import excerpt

log = logging.getLogger(__name__)

Value = TypeVar("Value")

# A spreadsheet drops the zeros in front, and pandas adds one behind.
_NUMBER = re.compile(r"([0-9]+)(?:\.0+)?")


def respellings(ids: Iterable[str], known: Collection[str], path: Path, known_in: object) -> dict[str, str]:
    """For each id that is not known, the known id of the same number, if each side has that number once."""
    ids = set(ids)
    if not any(_NUMBER.fullmatch(each) for each in ids if each not in known):
        return {}
    ours, theirs = _by_number(ids), _by_number(known)
    found = {
        ours[number]: theirs[number]
        for number in sorted(ours.keys() & theirs.keys())
        if ours[number] != theirs[number]
    }
    if found:
        written, meant = map(excerpt, next(iter(found.items())))
        log.warning("%s: ids are matched as numbers, so its %s is %s in %s", path, written, meant, known_in)
    return found


def respelled(by_id: Mapping[str, Value], spellings: Mapping[str, str]) -> dict[str, Value]:
    return {spellings.get(name, name): value for name, value in by_id.items()}


def _by_number(ids: Iterable[str]) -> dict[str, str]:
    spellings = defaultdict(list)
    for each in ids:
        if number := _NUMBER.fullmatch(each):
            spellings[number[1].lstrip("0")].append(each)
    return {number: each[0] for number, each in spellings.items() if len(each) == 1}
