"""The Analyzer: normalise, tag, emit, select."""

import copy
import hashlib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Self

from analyzer_service.analysis.dictionary_tagging import tag_with_dictionary
from analyzer_service.analysis.emitting import emit
from analyzer_service.analysis.morphemes import Morphemes
from analyzer_service.analysis.normalising import Normalised, normalise
from analyzer_service.analysis.profiles import Profile, build_profile
from analyzer_service.analysis.selection import Selector, join
from analyzer_service.analysis.streams import Analysis, Candidate, Stream
from analyzer_service.analysis.tagger import Tagger
from analyzer_service.analysis.user_dictionary import DictionaryFile
from analyzer_service.errors import LimitError
from analyzer_service.limits import MAX_TEXT_CHARACTERS
from analyzer_service.model.compound_files import CompoundModel
from analyzer_service.model.folder import open_model

# Raise this with any change to the code that changes terms, so that `bokhap status` sees the drift.
ANALYSIS_VERSION = 1


class Analyzer:
    """Gives Korean text's components, compounds and bigrams. Threads may share one.

    `model` is a folder from `bokhap train`, and `user_dictionary` a file in Nori's format.
    """

    def __init__(
        self,
        profile: str = "default",
        model: str | Path | None = None,
        user_dictionary: str | Path | None = None,
    ) -> None:
        self._folder = open_model(model)
        self._model = CompoundModel(self._folder.path)
        self._selector = Selector(build_profile(profile, self._model.rules), self._model)
        self._dictionary = DictionaryFile(user_dictionary)
        self._tagger = Tagger(self._folder.path)

    def analyze(self, text: str) -> Analysis:
        normal, words = self._tag(text)
        components, proposals, bigrams = emit(words, self._selector.matcher)
        compounds = self._selector.select(components, proposals)
        analysis = Analysis(components, compounds, bigrams if self._selector.profile.bigrams else Stream())
        if normal.starts:
            for stream in analysis:
                stream.starts, stream.ends = normal.in_original(stream.starts, stream.ends)
        return analysis

    def explain(self, text: str) -> list[Candidate]:
        """Every compound that a rule proposes; those that are `kept` are the compounds of `analyze`."""
        normal, words = self._tag(text)
        components, proposals, _ = emit(words, self._selector.explaining_matcher)
        components.starts, components.ends = normal.in_original(components.starts, components.ends)
        return list(self._selector.explain(components, proposals))

    @property
    def profile(self) -> str:
        return self._selector.profile.name

    def with_profile(self, profile: str) -> Self:
        """An Analyzer that shares this one's model, dictionary and caches."""
        if profile == self.profile:
            return self
        return self._with_rules(build_profile(profile, self._model.rules))

    @property
    def needs_collection(self) -> bool:
        return self._selector.needs_collection

    def for_collection(self, texts: Iterable[str]) -> Self:
        """For `learned-d`, an Analyzer that has counted the compounds of `texts`; otherwise this one."""
        if not self._selector.counts_in_collection:
            return self
        counts: Counter[str] = Counter()
        for text in texts:
            components, proposals, _ = emit(self._tag(text)[1], self._selector.matcher)
            counts.update(join(components, proposals).terms)
        return self._with_selector(Selector(self._selector.profile, self._model, counts))

    def refresh(self) -> None:
        """Takes up a saved change of the user dictionary. Cheap when there is none."""
        self._dictionary.refresh()

    @property
    def dictionary_error(self) -> str | None:
        """Why the dictionary file was refused at the last change, if it was."""
        return self._dictionary.error

    @property
    def fingerprints(self) -> dict[str, str]:
        return {
            "model": self._folder.fingerprint,
            "profile": f"{self.profile}.{ANALYSIS_VERSION}",
            "dictionary": self._dictionary.current.fingerprint,
        }

    @property
    def fingerprint(self) -> str:
        """Differs between two Analyzers whose model, profile or dictionary differ."""
        return hashlib.sha256(" ".join(self.fingerprints.values()).encode()).hexdigest()[:16]

    def _with_rules(self, profile: Profile) -> Self:
        return self._with_selector(Selector(profile, self._model))

    def _with_selector(self, selector: Selector) -> Self:
        other = copy.copy(self)
        other._selector = selector
        return other

    def _tag(self, text: str) -> tuple[Normalised, Iterable[Morphemes]]:
        if len(text) > MAX_TEXT_CHARACTERS:
            raise LimitError(f"the text has {len(text):,} characters; the limit is {MAX_TEXT_CHARACTERS:,}")
        normal, dictionary = normalise(text), self._dictionary.current
        if dictionary.entries:
            return tag_with_dictionary(normal, self._tagger, dictionary)
        return normal, self._tagger.tag(normal.text)
