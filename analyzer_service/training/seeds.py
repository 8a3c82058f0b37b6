"""Reads compound seeds: `surface TAB parts`, or one compound a line."""

import logging
import re
from pathlib import Path

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import read_lines
from analyzer_service.inputs.rows import excerpt

log = logging.getLogger(__name__)

_CELL_BREAK = re.compile("[\t,;|]")
_HANGUL = re.compile("[가-힣]")


def read_seeds(path: Path) -> list[tuple[str, ...]]:
    """Each seed's parts. A seed written without spaces is one part, for the splitter to cut."""
    seeds: list[tuple[str, ...]] = []
    for number, line in read_lines(path):
        cells = [cell.strip('" \xa0\u3000').split() for cell in _CELL_BREAK.split(line)]
        cells = [cell for cell in cells if cell]
        if not cells or cells[0][0].startswith("#"):
            continue
        surface, parts = "".join(cells[0]), tuple(part for cell in cells[1:] for part in cell)
        spelled = not parts or "".join(parts) == surface
        if not seeds and not (spelled and _HANGUL.search(line)):
            log.warning("%s, line %d: skipped as a title or header: %s", path, number, excerpt(line))
        elif spelled:
            seeds.append(parts or tuple(cells[0]))
        else:
            cause = f"the parts {excerpt(' '.join(parts))} do not spell {excerpt(surface)}"
            raise InputError(
                f"{cause}; a line is a compound, or a compound, a tab and its parts", path, number
            )
    if not seeds:
        raise InputError("holds no seeds; a line is a compound, or a compound, a tab and its parts", path)
    return seeds
