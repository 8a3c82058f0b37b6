"""Learns compound rules over the words that a word model reads in a corpus."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from analyzer_service.analysis.words.model import WordModel
from analyzer_service.analysis.workspace import Tagged, Workspace
from analyzer_service.compounds.corpus import TaggedCorpus, encode
from analyzer_service.compounds.learning import Learned, learn
from analyzer_service.compounds.rules import Rule
from analyzer_service.training.spool import Spool


def learn_rules(
    lines: Spool,
    compounds: Sequence[tuple[str, ...]] | None,
    words: WordModel,
    say: Callable[[str], None],
    track: Callable[[Iterable[str], str], Iterable[str]],
) -> tuple[Iterator[Rule], Learned]:
    """The rules with their examples, which are looked up only if they are asked for."""
    workspace = Workspace(words)

    def tag(text: str) -> Tagged:
        workspace.read(text)
        return workspace.tagged()

    say("tagging the corpus")
    corpus = encode(zip(line.symbols, line.terms, strict=True) for line in map(tag, track(lines, "tagging")))
    # Seeds are cut as text is, or they would not be found in it.
    seeds = (
        None
        if compounds is None
        else {tuple(filter(None, tag(" ".join(parts)).terms)) for parts in compounds}
    )
    say("extracting rules")
    learned = learn(corpus, seeds, lambda cycle, mean: say(f"cycle {cycle}: mean precision {mean:.3f}"))
    return _with_examples(learned.rules, corpus, lines, tag), learned


def _with_examples(
    places: dict[Rule, int], corpus: TaggedCorpus, lines: Spool, tag: Callable[[str], Tagged]
) -> Iterator[Rule]:
    by_line: dict[int, list[tuple[Rule, int]]] = {}
    for rule, place in places.items():
        number = int(np.searchsorted(corpus.line_starts, place, side="right")) - 1
        by_line.setdefault(number, []).append((rule, place - int(corpus.line_starts[number])))
    for number, line in enumerate(lines):
        if number in by_line:
            starts = tag(line).starts
            for rule, first in by_line[number]:
                start = line.rfind(" ", 0, starts[first]) + 1
                end = f"{line} ".index(" ", starts[first + len(rule.symbols) - 1])
                yield replace(rule, example=line[start:end][:60])
