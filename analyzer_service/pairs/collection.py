"""A collection of abstracts made ready for bootstrapping, and its results as JSON records."""

import hashlib
import logging
from collections.abc import Callable, Iterable
from typing import Any

from analyzer_service.inputs.documents import Document
from analyzer_service.pairs.bootstrap import LearnedPattern, NewPair, Outcome, bootstrap
from analyzer_service.pairs.names import CHEMICAL, PROTEIN, Names, Pair, name_key
from analyzer_service.pairs.patterns import find_matches
from analyzer_service.pairs.sentences import Sentence, sentences_with_both

log = logging.getLogger(__name__)

MAX_EVIDENCE_SHOWN = 20


class Collection:
    """Reads the abstracts once and keeps only the sentences that hold both kinds of name."""

    def __init__(
        self,
        abstracts: Iterable[Document],
        names: Names,
        watch: Callable[[list[Sentence]], Iterable[Sentence]] = iter,
    ) -> None:
        self._names = names
        distinct: dict[str, Sentence] = {}  # a copied sentence is no second witness
        for abstract in abstracts:
            for text in (abstract.title, abstract.text):
                for sentence in sentences_with_both(abstract.id, text, names):
                    distinct.setdefault(sentence.text, sentence)
        self.sentences = list(distinct.values())
        self._matches = find_matches(watch(self.sentences))

    def bootstrap(self, seeds: Iterable[Pair], threshold: float, generations: int | None = None) -> Outcome:
        keys = {(name_key(chemical), name_key(protein)) for chemical, protein in seeds}
        outcome = bootstrap(self._matches, keys, threshold, generations)
        if not outcome.pairs:
            log.warning("no new pairs: %s", self._why_nothing(keys, threshold))
        return outcome

    def _why_nothing(self, seeds: set[Pair], threshold: float) -> str:
        if not self.sentences:
            return "no sentence names both a chemical and a protein of the lists"
        if all(seeds.isdisjoint(match.pairs) for found in self._matches.values() for match in found):
            return "no sentence connects the two names of a seed; add seeds that these abstracts speak of"
        return f"none reaches the confidence {threshold:g}; add seeds or abstracts, or lower --threshold"

    def pair_record(self, found: NewPair) -> dict[str, Any]:
        """With `id`, `title` and `text`, a pair is also a document that can be indexed and searched."""
        chemical, protein = map(self._names.spelling, (CHEMICAL, PROTEIN), found.pair)
        support = sorted(found.support.items(), key=lambda each: (-each[1].strength, each[0]))
        evidence = [
            {
                "document": self.sentences[number].document,
                "sentence": self.sentences[number].text,
                "pattern": str(each.pattern),
                "pattern_confidence": round(each.pattern_confidence, 4),
                "match": round(each.match, 4),
            }
            for number, each in support[:MAX_EVIDENCE_SHOWN]
        ]
        return {
            "chemical": chemical,
            "protein": protein,
            "confidence": round(found.confidence, 4),
            "generation": found.generation,
            "patterns": list(dict.fromkeys(str(each.pattern) for _, each in support)),
            "sentences": len(support),
            "evidence": evidence,
            # A digest, because systematic names pass the 512 bytes that an engine allows an id.
            "id": hashlib.sha256("\t".join(found.pair).encode("utf-8", "replace")).hexdigest()[:16],
            "title": f"{chemical} – {protein}",
            "text": "\n".join(self.sentences[number].text for number, _ in support[:MAX_EVIDENCE_SHOWN]),
        }


def pattern_record(learned: LearnedPattern) -> dict[str, Any]:
    return {
        "pattern": str(learned.pattern),
        "confidence": round(learned.score.confidence, 4),
        "positive": round(learned.score.positive, 2),
        "negative": round(learned.score.negative, 2),
        "frequency": learned.frequency,
        "generation": learned.generation,
    }
