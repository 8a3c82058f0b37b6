"""Adds a team's vocabulary to a trained splitter and spacer.

The learned weights stay as they are: a small or carelessly spaced corpus would only spoil them.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import log

import numpy as np

from analyzer_service.segmentation.hangul import FIRST_SYLLABLE
from analyzer_service.segmentation.spacer import SHORTEST_OWN_WORD, Spacer
from analyzer_service.segmentation.splitter import EDGE_LENGTHS, LONGEST_WORD, SCALE, Splitter
from analyzer_service.segmentation.storage import Array, pack_words, unpack_words
from analyzer_service.training.segmentation.evidence import FEWEST_STEMS, NounCounts
from analyzer_service.training.segmentation.splitter.features import PART_WEIGHT, STRENGTH_BOUNDS

_HABITUAL = 5  # a noun that is written solid this often, and never with a space, is one word
_SURE_SPACE = 3.0  # log odds


def new_words(nouns: NounCounts, splitter: Splitter, spacer: Spacer) -> Counter[str]:
    """The corpus's nouns that the splitter lacks, but for compounds and phrases that are written solid."""
    fresh = {
        stem: count
        for stem, count in nouns.stems.items()
        if count >= FEWEST_STEMS
        and 2 <= len(stem) <= LONGEST_WORD
        and stem in nouns.inflected
        and stem not in nouns.spaced
        and not splitter.frequency(stem)
    }

    def is_one_word(stem: str) -> bool:
        for cut in range(2, len(stem) - 1):
            halves = (stem[:cut], stem[cut:])
            if any(half in fresh for half in halves) and all(
                h in fresh or splitter.frequency(h) for h in halves
            ):
                return False
        parts = splitter.split(stem)
        # The usual false split of a name cuts one syllable off and leaves no common noun.
        is_doubtful = min(map(len, parts)) == 1 and all(
            splitter.frequency(part) < _HABITUAL for part in parts if len(part) > 1
        )
        if len(parts) > 1 and not (is_doubtful and fresh[stem] >= _HABITUAL):
            return False
        return bool(spacer.log_odds(stem).max() < _SURE_SPACE)

    return Counter({stem: count for stem, count in fresh.items() if is_one_word(stem)})


def adapt_spacer(base: dict[str, Array], words: Counter[str]) -> dict[str, Array]:
    own = {word for word in words if len(word) >= SHORTEST_OWN_WORD}
    return {**base, "own_words": pack_words(sorted(own.union(unpack_words(base["own_words"]))))}


def adapt_splitter(
    base: dict[str, Array], nouns: NounCounts, words: Counter[str], compounds: Sequence[tuple[str, ...]]
) -> dict[str, Array]:
    old = ["", *unpack_words(base["words"])]
    strength_of = dict(zip(old, base["strengths"].tolist(), strict=True))
    parts = Counter(part for compound in compounds for part in compound if len(part) <= LONGEST_WORD)
    added = sorted({*words, *parts} - strength_of.keys())
    weights = [words[word] + PART_WEIGHT * parts[word] for word in added]
    scores = [_score(base, word, weight, strength_of) for word, weight in zip(added, weights, strict=True)]
    uses = [parts[word] + max(nouns.stems[word], nouns.morphemes[word]) for word in old + added]
    tables = {
        **base,
        "words": pack_words(old[1:] + added),
        "word_scores": np.column_stack([base["word_scores"], *scores]).astype(np.int16),
        "strengths": np.append(base["strengths"], np.digitize(weights, STRENGTH_BOUNDS)).astype(np.uint8),
        "frequencies": (np.pad(base["frequencies"], (0, len(added))) + uses).astype(np.int32),
    }
    return {**tables, "listed": _exceptions(tables, words, compounds)}


def _score(base: dict[str, Array], word: str, weight: int, strength_of: dict[str, int]) -> Array:
    """In each place, what the word scored while it was unknown, and a bonus that grows with its use."""
    stem, rest = strength_of.get(word[:-1], 0), strength_of.get(word[1:], 0)
    edge = 2 * (min(len(word), EDGE_LENGTHS) - 1)
    unknown: Array = (
        base["shapes"][:, len(word), stem, rest]
        + base["heads"][edge + (rest > 0), ord(word[0]) - FIRST_SYLLABLE]
        + base["tails"][edge + (stem > 0), ord(word[-1]) - FIRST_SYLLABLE]
    )
    return unknown + round(SCALE * (1 + log(weight)))


def _exceptions(tables: dict[str, Array], words: Counter[str], compounds: Sequence[tuple[str, ...]]) -> Array:
    """The team's words and compounds that the scores still split in another way are kept as they are."""
    accepted = defaultdict(list)
    for parts in compounds:
        accepted["".join(parts)].append(list(parts))
    for word in words.keys() - accepted.keys():
        accepted[word].append([word])
    splitter = Splitter(tables)
    listed = {entry.replace("+", ""): entry for entry in unpack_words(tables["listed"])}
    listed |= {noun: "+".join(ways[0]) for noun, ways in accepted.items() if splitter.split(noun) not in ways}
    return pack_words(sorted(listed.values()))
