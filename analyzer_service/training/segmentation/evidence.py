"""The lexicon: what the corpus and the compound list say about each possible noun."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from analyzer_service.segmentation.hangul import HANGUL_RUN
from analyzer_service.segmentation.splitter import LONGEST_WORD
from analyzer_service.segmentation.storage import Array
from analyzer_service.training.segmentation.corpus import Corpus
from analyzer_service.training.segmentation.mecab_nouns import NounTagger

FEWEST_STEMS = 2  # a stem that was written once is too often a slip, and there are very many
_PARTICLE = re.compile("(?:에서|[은는이가을를의에와과도로만])$")
_ONLY_AFTER_NOUNS = {"를", "가", "이", "의", "에", "에서"}  # the others can end a verb too


class NounCounts(NamedTuple):
    stems: Counter[str]  # all of a written word but its particles or light verb
    inflected: Counter[str]  # the stems that did have such an ending
    morphemes: Counter[str]  # tagged as a noun, anywhere in a word
    spaced: Counter[str]  # two stems with a space between them, joined


class Evidence(NamedTuple):
    """One column of counts for each kind of evidence, one row for each word."""

    part: Array  # a part of a listed compound
    first: Array
    last: Array
    divided: Array  # two or more neighbouring parts of a listed compound
    stem: Array
    inflected: Array
    morpheme: Array
    spaced: Array
    entry: Array  # not a count: a `tagging.Entry`

    def take(self, rows: Array) -> "Evidence":
        return Evidence(*(column[rows] for column in self))


def count_nouns(corpus: Corpus) -> NounCounts:
    runs: Counter[str] = Counter()
    for word, count in zip(corpus.words, corpus.counts.tolist(), strict=True):
        for match in HANGUL_RUN.finditer(word):
            # What follows a digit, a letter or a bracket is a counter or a particle.
            before = word[match.start() - 1 : match.start()]
            if len(match[0]) <= 2 * LONGEST_WORD and not (
                before.isalnum() or (before and before in ")]」』>")
            ):
                runs[match[0]] += count

    tagger, counts, stem_of = NounTagger(), NounCounts(Counter(), Counter(), Counter(), Counter()), {}
    declined = _declined(runs)
    for run, count in runs.items():
        stem, nouns = tagger.nouns(run)
        # The tagger often takes the particle after an unknown name for a part of the name, or of a verb.
        if stem in (run, "") and nouns != [run] and run not in declined:
            bare = _PARTICLE.sub("", run)
            if bare in declined and (stem or len(bare) > 2):
                stem = bare
        for noun in nouns:
            counts.morphemes[noun] += count
        if stem:
            stem_of[run] = stem
            counts.stems[stem] += count
            if stem != run:
                counts.inflected[stem] += count
    _count_spaced_pairs(corpus, stem_of, counts)
    return counts


def _declined(runs: Iterable[str]) -> set[str]:
    """The strings that are written with several particles, and so are nouns whatever the tagger says."""
    particles = defaultdict(list)
    for run in runs:
        if (particle := _PARTICLE.search(run)) and particle.start() > 1:
            particles[run[: particle.start()]].append(particle[0])
    return {
        bare for bare, seen in particles.items() if len(seen) > 1 and _ONLY_AFTER_NOUNS.intersection(seen)
    }


def _count_spaced_pairs(corpus: Corpus, stem_of: dict[str, str], counts: NounCounts) -> None:
    stems = [stem_of.get(word.rstrip(".,"), "") for word in corpus.words]
    is_noun = np.array([bool(stem) for stem in stems])
    is_bare = is_noun & np.array([stem == word for stem, word in zip(stems, corpus.words, strict=True)])
    left, right = corpus.sequence[:-1], corpus.sequence[1:]
    pairs = is_bare[left] & is_noun[right]
    for first, second in zip(left[pairs].tolist(), right[pairs].tolist(), strict=True):
        counts.spaced[stems[first] + stems[second]] += 1


def build_lexicon(nouns: NounCounts, compounds: Sequence[tuple[str, ...]]) -> tuple[list[str], Evidence]:
    """Row 0 is the empty word, whose counts are the zeros of every unknown word."""
    parts = Counter(part for compound in compounds for part in compound)
    firsts = Counter(compound[0] for compound in compounds)
    lasts = Counter(compound[-1] for compound in compounds)
    divided = Counter(
        "".join(compound[i : j + 1])
        for compound in compounds
        for i, j in combinations(range(len(compound)), 2)
    )
    found = {
        *parts,
        *nouns.morphemes,
        *(stem for stem, count in nouns.stems.items() if count >= FEWEST_STEMS),
    }
    words = ["", *sorted(word for word in found if len(word) <= LONGEST_WORD and HANGUL_RUN.fullmatch(word))]
    columns = [[counts.get(word, 0) for word in words] for counts in (parts, firsts, lasts, divided, *nouns)]
    columns.append(list(map(NounTagger().entry, words)))
    return words, Evidence(*np.array(columns, np.int32))
