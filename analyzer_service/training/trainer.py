"""Trains the segmenters, then the rules on text that they have split, and writes the folder."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from analyzer_service import segmentation
from analyzer_service.analysis.endings import EndingTable
from analyzer_service.analysis.morphemes import SYMBOL, TERM
from analyzer_service.analysis.normalising import normalise
from analyzer_service.analysis.tagger import Tagger
from analyzer_service.compounds.corpus import TaggedCorpus, encode
from analyzer_service.compounds.learning import Learned, learn
from analyzer_service.compounds.rules import Rule
from analyzer_service.model.compound_files import write_compound_model
from analyzer_service.model.folder import SEGMENTATION, open_model, seal, staged_model
from analyzer_service.training.endings import learn_endings
from analyzer_service.training.seeds import read_seeds
from analyzer_service.training.spool import Spool

# Up to this size the rules are tried first, so that a corpus too small for them is told so at once.
_SMALL_CORPUS_WORDS = 50_000


class Reporter(NamedTuple):
    say: Callable[[str], None]
    track: Callable[[Iterable[str], str], Iterable[str]]  # passes lines on, showing how far they are


SILENT = Reporter(lambda message: None, lambda lines, description: lines)


def train(
    corpus: Sequence[Path],
    seeds: Path | None,
    out: Path,
    *,
    credit_lines: Sequence[str] = (),
    from_scratch: bool = False,
    reporter: Reporter = SILENT,
) -> None:
    """Unless `from_scratch`, the segmenters add the corpus to what the shipped ones know."""
    compounds = None if seeds is None else read_seeds(seeds)
    base = None if from_scratch else open_model()
    with staged_model(out) as folder, tempfile.TemporaryDirectory(prefix="bokhap-train-") as scratch:
        reporter.say("reading the corpus")
        lines = Spool(corpus, Path(scratch) / "corpus.txt")
        if base and lines.words < _SMALL_CORPUS_WORDS:
            _learn(lines, compounds, base.path, SILENT)
        reporter.say(f"learning to split compounds and restore spaces from {lines.words:,} words")
        split = [parts for parts in compounds or () if len(parts) > 1]
        (folder / SEGMENTATION).mkdir()
        segmentation.train(
            lambda: reporter.track(lines, "segmentation"),
            split,
            folder / SEGMENTATION,
            base.path / SEGMENTATION if base else None,
        )
        # Endings are grammar, which no field changes, and need a large corpus.
        endings = (
            EndingTable.load(base.path) if base else learn_endings(reporter.track(lines, "endings"), split)
        )
        endings.save(folder)
        summary = train_rules(lines, compounds, folder, reporter)
        seal(folder, summary, [*credit_lines, *(base.manifest["credits"] if base else [])])
    reporter.say(f"wrote {summary['rules']:,} rules to {out}")


def train_rules(
    lines: Spool, compounds: Sequence[tuple[str, ...]] | None, folder: Path, reporter: Reporter
) -> dict[str, Any]:
    """Adds rules and statistics to a folder that has its segmenters, and gives the figures of the run."""
    tagger, corpus, learned = _learn(lines, compounds, folder, reporter)
    rules = _with_examples(learned.rules, corpus, lines, tagger)
    write_compound_model(folder, rules, learned.statistics, learned.seed_information)
    return {
        "words": lines.words,
        "seeds_seen": learned.seeds_seen,
        "rules": len(learned.rules),
        "rules_with_negative_words": learned.negative_rules,
        "mean_precision_by_cycle": [round(mean, 4) for mean in learned.mean_precisions],
    }


def _learn(
    lines: Spool, compounds: Sequence[tuple[str, ...]] | None, folder: Path, reporter: Reporter
) -> tuple[Tagger, TaggedCorpus, Learned]:
    tagger = Tagger(folder)
    reporter.say("tagging the corpus")
    corpus = encode(
        ((morpheme[SYMBOL], morpheme[TERM]) for word in tagger.tag(line) for morpheme in word)
        for line in reporter.track(lines, "tagging")
    )
    # Seeds are cut as text is, or they would not be found in it.
    seeds = None if compounds is None else {_components(parts, tagger) for parts in compounds}
    reporter.say("extracting rules")
    learned = learn(
        corpus, seeds, lambda cycle, mean: reporter.say(f"cycle {cycle}: mean precision {mean:.3f}")
    )
    return tagger, corpus, learned


def _components(parts: tuple[str, ...], tagger: Tagger) -> tuple[str, ...]:
    words = tagger.tag(normalise(" ".join(parts)).text)
    return tuple(morpheme[TERM] for word in words for morpheme in word if morpheme[TERM])


def _with_examples(
    places: dict[Rule, int], corpus: TaggedCorpus, lines: Spool, tagger: Tagger
) -> Iterator[Rule]:
    by_line: dict[int, list[tuple[Rule, int]]] = {}
    for rule, place in places.items():
        number = int(np.searchsorted(corpus.line_starts, place, side="right")) - 1
        by_line.setdefault(number, []).append((rule, place - int(corpus.line_starts[number])))
    for number, line in enumerate(lines):
        if number in by_line:
            words = line.split(" ")
            word_of = [index for index, word in enumerate(tagger.tag(line)) for _ in word]
            for rule, first in by_line[number]:
                example = words[word_of[first] : word_of[first + len(rule.symbols) - 1] + 1]
                yield replace(rule, example=" ".join(example)[:60])
