"""Reads name lists and seed pairs."""

import logging
import re
from pathlib import Path

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import read_lines, source_name
from analyzer_service.inputs.rows import excerpt
from analyzer_service.inputs.tables import read_table
from analyzer_service.pairs.names import CHEMICAL, PROTEIN, Names, Pair

log = logging.getLogger(__name__)

MAX_NAME_CHARACTERS = 2_000

_HEADER = re.compile(r"(?:chemical|protein|gene)s?(?:[ _]names?)?|names?", re.IGNORECASE)
_SEED_COLUMNS = {"chemical": ("chemicals", "compound", "drug"), "protein": ("proteins", "gene", "target")}


def read_names(path: Path) -> list[str]:
    """One name a line. Commas belong to the name (2,4-dinitrophenol), so this is no table."""
    names: list[str] = []
    for number, line in read_lines(path):
        name = line.strip().rstrip(",;\t ")
        if len(name) > 1 and name[0] == name[-1] == '"':  # a spreadsheet quotes a name that has a comma
            name = name[1:-1].replace('""', '"').strip()
        if not name or name.startswith("#") or (not names and _HEADER.fullmatch(name)):
            continue
        if "\t" in name:
            cause = f"expected one name a line, but found several columns: {excerpt(name)}"
            raise InputError(cause, source_name(path), number)
        names.append(_within_limit(name, path, number))
    if not names:
        raise InputError("there are no names in it", source_name(path))
    return names


def read_seeds(path: Path, names: Names) -> list[Pair]:
    """The seeds as they are spelled. A name of theirs that its list lacks is added to `names`."""
    seeds = []
    unlisted = []
    for number, values, _ in read_table(path, _SEED_COLUMNS):
        chemical, protein = (_within_limit(values[column], path, number) for column in _SEED_COLUMNS)
        if not chemical or not protein:
            raise InputError("a seed needs both a chemical and a protein", source_name(path), number)
        if names.kinds(chemical) == {PROTEIN} and names.kinds(protein) == {CHEMICAL}:
            swapped = f"{excerpt(chemical)} is a protein and {excerpt(protein)} a chemical"
            raise InputError(f"{swapped}; put the chemical first", source_name(path), number)
        for kind, name in ((CHEMICAL, chemical), (PROTEIN, protein)):
            if kind not in names.kinds(name):
                names.add(kind, name)
                unlisted.append(f"{excerpt(name)} on line {number}")
        seeds.append((chemical, protein))
    if not seeds:
        raise InputError("there are no seed pairs in it", source_name(path))
    if unlisted:
        log.warning(
            "%s: added %d names that the lists lack, such as %s",
            source_name(path),
            len(unlisted),
            unlisted[0],
        )
    return seeds


def _within_limit(name: str, path: Path, line: int) -> str:
    if len(name) > MAX_NAME_CHARACTERS:
        cause = f"a name has {len(name):,} characters; the limit is {MAX_NAME_CHARACTERS:,}"
        raise LimitError(cause, source_name(path), line)
    return name
