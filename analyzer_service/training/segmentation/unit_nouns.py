"""The dictionary of Kim and Tack's reverse segmentation (2004)."""

from collections import Counter

import numpy as np

from analyzer_service.segmentation.reverse import unit_nouns
from analyzer_service.segmentation.storage import Array, pack_words
from analyzer_service.training.segmentation.evidence import Evidence
from analyzer_service.training.segmentation.mecab_nouns import Entry


def learn_unit_nouns(words: list[str], evidence: Evidence, base: dict[str, Array] | None) -> dict[str, Array]:
    """The parts of listed compounds, and the corpus's nouns that neither the list nor the tagger divides."""
    lengths = np.array(list(map(len, words)))
    is_simple = (evidence.entry == Entry.NOUN) | ((evidence.entry == Entry.COMPOUND) & (lengths <= 3))
    is_unit = (evidence.part > evidence.divided) | (is_simple & (evidence.divided == 0))
    nouns = Counter(unit_nouns(base) if base else {})
    for row in np.flatnonzero(is_unit & (lengths > 1)):
        nouns[words[row]] += int(evidence.part[row] + evidence.morpheme[row])
    ordered = sorted(nouns)
    return {"nouns": pack_words(ordered), "counts": np.array([nouns[noun] for noun in ordered], np.uint32)}
