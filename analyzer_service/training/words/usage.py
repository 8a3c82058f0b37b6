"""How a labelled corpus uses its nouns."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from analyzer_service.analysis.words.layout import Kind
from analyzer_service.training.words.labelling import Label
from analyzer_service.training.words.teacher import TaughtCorpus, spaced_pairs


class Usage:
    def __init__(self, corpus: TaughtCorpus, words: Sequence[tuple[Label, ...]]) -> None:
        self.labels: Counter[Label] = Counter()
        self.verbal: Counter[str] = Counter()  # before 하다
        self.runs: Counter[str] = Counter()  # all the nouns of a word together
        self.free: Counter[str] = Counter()  # a run that begins its word
        self.not_nouns: Counter[str] = Counter()  # whole words
        ends, beginnings = [], []
        for labels, count in zip(words, corpus.counts, strict=True):
            for label in labels:
                self.labels[label] += count
            for noun, following in pairwise(labels):
                if following.kind is Kind.VERBALISER:
                    self.verbal[noun.surface] += count
            hangul = [label for label in labels if label.kind is not None]
            runs = [
                "".join(label.surface for label in run) if is_noun else ""
                for is_noun, run in groupby(labels, lambda label: label.kind is Kind.NOUN)
            ]
            for run in filter(None, runs):
                self.runs[run] += count
            if runs and runs[0]:
                self.free[runs[0]] += count
            if any(label.kind is not Kind.NOUN for label in hangul):
                self.not_nouns["".join(label.surface for label in hangul)] += count
            ends.append(runs[-1] if runs else "")
            beginnings.append(runs[0] if runs else "")
        self.spaced = spaced_pairs(corpus, ends, beginnings)
        self.nouns: Counter[str] = Counter()
        self.tags: Counter[tuple[str, str]] = Counter()
        for label, count in self.labels.items():
            if label.kind is Kind.NOUN:
                self.nouns[label.surface] += count
                self.tags[label.surface, label.tag] += count

    def share(self, noun: str, tag: str) -> float:
        return self.tags[noun, tag] / max(self.nouns[noun], 1)
