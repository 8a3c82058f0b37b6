import copy
import hashlib
from collections.abc import Iterable
from pathlib import Path

from analyzer_service.analysis.emitting import emit
from analyzer_service.analysis.normalising import normalise
from analyzer_service.analysis.profiles import PROFILE_NAMES
from analyzer_service.analysis.streams import Analysis, Candidate, Stream
from analyzer_service.analysis.tagger import Tagger
from analyzer_service.compounds.matcher import RuleMatcher
from analyzer_service.compounds.rules import MANUAL_RULES
from analyzer_service.errors import InputError, LimitError
from analyzer_service.limits import MAX_TEXT_CHARACTERS


class _NoSplitter:
    def split(self, noun: str) -> list[str]:
        return [noun]

    def frequency(self, noun: str) -> int:
        return 0


class Analyzer:
    needs_collection = False
    dictionary_error: str | None = None

    def __init__(
        self, profile: str = "default", model: str | Path | None = None, user_dictionary: str | Path | None = None
    ) -> None:
        self._tagger = Tagger(_NoSplitter())
        self._matcher = RuleMatcher(MANUAL_RULES)
        self._set_profile(profile)

    def _set_profile(self, profile: str) -> None:
        if profile not in PROFILE_NAMES:
            raise InputError(f"unknown profile {profile!r}; choose from {', '.join(PROFILE_NAMES)}")
        self.profile = profile
        self.fingerprints = {"model": "none", "profile": profile, "dictionary": "none"}
        self.fingerprint = hashlib.sha256(profile.encode()).hexdigest()[:16]

    def with_profile(self, profile: str) -> "Analyzer":
        other = copy.copy(self)
        other._set_profile(profile)
        return other

    def for_collection(self, texts: Iterable[str]) -> "Analyzer":
        return self

    def refresh(self) -> None:
        pass

    def explain(self, text: str) -> list[Candidate]:
        return [Candidate(*token, "* | N N | * | 1 2", None, None, None, True, "manual rule") for token in self.analyze(text).compounds]

    def analyze(self, text: str) -> Analysis:
        if len(text) > MAX_TEXT_CHARACTERS:
            raise LimitError(f"a text has {len(text):,} characters; the limit is {MAX_TEXT_CHARACTERS:,}")
        normal = normalise(text)
        components, found, bigrams = emit(self._tagger.tag(normal.text), self._matcher)
        compounds = Stream(["".join(p.nouns) for p in found], [p.start for p in found], [p.end for p in found])
        if self.profile == "components":
            compounds, bigrams = Stream(), Stream()
        if normal.starts and normal.ends:
            for stream in (components, compounds, bigrams):
                stream.starts = [normal.starts[i] for i in stream.starts]
                stream.ends = [normal.ends[i - 1] for i in stream.ends]
        return Analysis(components, compounds, bigrams)
