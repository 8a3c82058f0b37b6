"""Reads name lists and seed pairs."""

import re
from pathlib import Path

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import read_lines, source_name
from analyzer_service.inputs.rows import excerpt
from analyzer_service.inputs.tables import read_table
from analyzer_service.pairs.names import Pair, name_key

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


def read_seeds(path: Path, chemicals: list[str], proteins: list[str]) -> list[Pair]:
    """The seeds as they are spelled. The lists serve to catch swapped columns."""
    chemical_keys, protein_keys = set(map(name_key, chemicals)), set(map(name_key, proteins))
    only_chemicals, only_proteins = chemical_keys - protein_keys, protein_keys - chemical_keys
    seeds = []
    for number, values, _ in read_table(path, _SEED_COLUMNS):
        chemical, protein = (_within_limit(values[column], path, number) for column in _SEED_COLUMNS)
        if not chemical or not protein:
            raise InputError("a seed needs both a chemical and a protein", source_name(path), number)
        if name_key(chemical) in only_proteins and name_key(protein) in only_chemicals:
            cause = (
                f"{excerpt(chemical)} is a protein and {excerpt(protein)} a chemical; put the chemical first"
            )
            raise InputError(cause, source_name(path), number)
        seeds.append((chemical, protein))
    if not seeds:
        raise InputError("there are no seed pairs in it", source_name(path))
    return seeds


def _within_limit(name: str, path: Path, line: int) -> str:
    if len(name) > MAX_NAME_CHARACTERS:
        cause = f"a name has {len(name):,} characters; the limit is {MAX_NAME_CHARACTERS:,}"
        raise LimitError(cause, source_name(path), line)
    return name
