"""What the client adds to a document where no plugin does."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from analyzer_service.analysis.streams import STREAM_NAMES, Role, Stream
from analyzer_service.engine.layout.fields import FINGERPRINT_FIELD, TERMS_FIELD, Layout, texts_at
from analyzer_service.engine.resources import Json
from analyzer_service.errors import InputError

if TYPE_CHECKING:
    from analyzer_service import Analyzer


@dataclass(frozen=True)
class AnalyzerFiles:
    """The command's --model and --user-dictionary. The profile is the index's."""

    model: Path | None = None
    user_dictionary: Path | None = None

    def analyzer(self, layout: Layout) -> Analyzer:
        from analyzer_service import Analyzer

        analyzer = Analyzer(layout.profile or "default", self.model, self.user_dictionary)
        if analyzer.needs_collection:
            raise InputError(
                f"the profile {analyzer.profile} counts compounds in a whole collection, which only a "
                "sidecar or the embedded index can be given: choose another"
            )
        return analyzer

    def analyzer_for_writing(self, layout: Layout) -> Analyzer | None:
        """None where the plugin does the analysis."""
        if not layout.plugin:
            return self.analyzer(layout)
        if self.model or self.user_dictionary:
            raise InputError(
                "the sidecar analyses this index: give --model and --user-dictionary to `bokhap serve`"
            )
        return None


def with_terms(source: Json, layout: Layout, analyzer: Analyzer) -> Json:
    """Terms hold no white space, so the engine's `whitespace` analyzer gets them back exactly."""
    terms: Json = {}
    compounds: dict[str, None] = {}
    for field in layout.fields:
        analyses = [analyzer.analyze(text) for text in texts_at(source, field)]
        if analyses:
            terms[field] = {
                name: [value for analysis in analyses for value in _values(analysis[place])]
                for place, name in enumerate(STREAM_NAMES)
            }
        for analysis in analyses:
            compounds.update(dict.fromkeys(analysis.keywords()))
    added = {str(layout.compounds_field): list(compounds), FINGERPRINT_FIELD: analyzer.fingerprint}
    return {**source, TERMS_FIELD: terms, **added}


def _values(stream: Stream) -> list[str]:
    """No analyzer of a bare engine stacks tokens. As values of their own, alternatives shift no phrase."""
    alternatives = [
        term for term, role in zip(stream.terms, stream.roles, strict=True) if role == Role.ALTERNATIVE
    ]
    return [" ".join(stream.without(Role.ALTERNATIVE).terms), *alternatives]


def without_additions(source: Json, layout: Layout) -> Json:
    ours = (TERMS_FIELD, FINGERPRINT_FIELD, layout.compounds_field)
    return {name: value for name, value in source.items() if name not in ours}
