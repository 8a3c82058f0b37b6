"""Korean compound-noun analysis for search. The names in `__all__` are the public Python interface."""

from typing import TYPE_CHECKING, Any

from analyzer_service.analysis.streams import Analysis, Candidate, Stream, Token
from analyzer_service.errors import BokhapError, InputError

if TYPE_CHECKING:
    from analyzer_service.analysis.analyzer import Analyzer

__all__ = ["Analysis", "Analyzer", "BokhapError", "Candidate", "InputError", "Stream", "Token"]


def __getattr__(name: str) -> Any:
    # Commands that analyse nothing should not wait for the tagger and numpy.
    if name == "Analyzer":
        from analyzer_service.analysis.analyzer import Analyzer

        return Analyzer
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
