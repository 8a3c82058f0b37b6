"""Builds the word model: label the corpus, draw up the lexicon, learn the weights."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from analyzer_service.analysis.words.lattice import Lattice, Mode
from analyzer_service.analysis.words.layout import LONGEST_ENTRY, Cell, Piece, Trait
from analyzer_service.analysis.words.model import WordModel
from analyzer_service.segmentation.hangul import syllable_numbers
from analyzer_service.segmentation.splitter import Splitter
from analyzer_service.training.words.cutting import Cutter
from analyzer_service.training.words.examples import Examples
from analyzer_service.training.words.grammar import entry_key, grammar_readings
from analyzer_service.training.words.hanja_sounds import learn_hanja
from analyzer_service.training.words.labelling import Labeller
from analyzer_service.training.words.lexicon import Reading, pack
from analyzer_service.training.words.nouns import Nouns
from analyzer_service.training.words.perceptron import SCALE, fit
from analyzer_service.training.words.queries import Queries
from analyzer_service.training.words.teacher import TaughtCorpus, Teacher
from analyzer_service.training.words.usage import Usage
from analyzer_service.training.words.verbs import Verbs
from analyzer_service.training.words.word_lists import WordLists

EPOCHS = 3
BEAM, MARGIN = 24 * SCALE, 9 * SCALE


def build_word_model(
    corpus: TaughtCorpus,
    lists: WordLists,
    splitter: Splitter,
    teacher: Teacher,
    say: Callable[[str], None],
    epochs: int = EPOCHS,
) -> WordModel:
    say("labelling the corpus")
    verbs = Verbs(corpus, lists)
    labeller = Labeller(
        verbs, {*lists.parts, *lists.tagger_parts, *(word for word, _ in lists.basic_words("명사"))}
    )
    words = list(map(labeller.label, corpus.words))
    usage = Usage(corpus, words)
    say("drawing up the lexicon")
    cutter = Cutter(lists, usage, splitter)
    nouns = Nouns(lists, usage, cutter, verbs, teacher.similarity)
    readings: defaultdict[str, list[Reading]] = defaultdict(
        list, {noun: [nouns.reading(noun)] for noun in nouns.held}
    )
    places: dict[Hashable, tuple[str, int]] = {}
    for label, reading in grammar_readings(lists, usage, verbs):
        places[entry_key(label)] = label.surface, len(readings[label.surface])
        readings[label.surface].append(reading)
    rest = nouns.typical_reading(), nouns.known_compounds(), learn_hanja(lists, corpus, usage.nouns)
    model, firsts = pack(readings, *rest)
    say(f"learning the weights of {len(readings):,} spellings")
    entries = {key: firsts[spelling] + number for key, (spelling, number) in places.items()}
    queries = Queries(words, corpus.counts, lists, usage, cutter, nouns, entries)
    model = fit(model, Examples(corpus, words, queries, cutter, nouns, entries), epochs, say)
    model = replace(model, beam=BEAM, margin=MARGIN)
    for noun in _stable(nouns.held, firsts, model):
        first = readings[noun][0]
        readings[noun][0] = first._replace(traits=first.traits | Trait.STABLE)
    return replace(pack(readings, *rest)[0], weights=model.weights, beam=BEAM, margin=MARGIN)


def _stable(nouns: Sequence[str], firsts: dict[str, int], model: WordModel) -> Iterator[str]:
    """Those that need not be read again alone, because that would give nothing new."""
    syllables = syllable_numbers("".join(nouns))
    cells = np.zeros((len(syllables), len(Cell)), np.int32)
    cells[:, Cell.CODE] = syllables
    lattice = Lattice(model)
    lattice.bind(cells.data, LONGEST_ENTRY)
    start, whole = 0, int(Piece.WHOLE)
    for noun in nouns:
        lattice.read(start, start + len(noun), Mode.FREE, 0)
        path = [lattice.path[row, whole] for row in range(lattice.path_end)]
        if path[0] == firsts[noun] and max(path[1:], default=-1) < 0 and not lattice.rivals_end:
            yield noun
        start += len(noun)
