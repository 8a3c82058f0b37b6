"""What an engine's refusal means: its cause in one line, and whether trying again can help."""

from collections.abc import Iterator
from typing import Any

from analyzer_service.engine.resources import Json
from analyzer_service.errors import BokhapError

_PASSING_STATUSES = frozenset({429, 502, 503, 504})
# The engine reports these under other statuses, but they end when a node is back or a block is lifted.
_PASSING_TYPES = frozenset(
    {
        "already_closed_exception",
        "cluster_block_exception",
        "connect_transport_exception",
        "node_closed_exception",
        "node_disconnected_exception",
        "node_not_connected_exception",
        "send_request_transport_exception",
    }
)
_SIDECAR_OUTAGE = "bokhap sidecar unavailable"
_LONGEST_REASON = 600


class EngineError(BokhapError):
    """`status` is None when no answer came."""

    def __init__(
        self, message: str, status: int | None = None, types: frozenset[str] = frozenset(), *, passing: bool
    ) -> None:
        super().__init__(message)
        self.status, self.types, self.passing = status, types, passing


def refusal(status: int, error: Any, context: str = "") -> EngineError:
    """`error` is the engine's `error` object, or whatever a proxy in front of it answered."""
    causes = list(_causes(error))
    types = frozenset(str(cause.get("type")) for cause in causes)
    reasons: list[str] = []
    for cause in causes:
        reason = str(cause.get("reason") or cause.get("type") or "")
        if not any(reason in earlier for earlier in reasons):
            reasons.append(reason)
    if isinstance(error, dict) and (said := error.get("message") or error.get("Message")):
        # AWS goes on to quote the request that it expected, session token included.
        reasons.append(str(said).partition("\n")[0])
    message = printable(": ".join(filter(None, reasons)) or f"HTTP {status} {error or ''}".strip())
    if any("too_many" in each and "clauses" in each for each in types) or "maxClauseCount" in message:
        message += " (the query has more terms than the engine's indices.query.bool.max_clause_count)"
    if "unknown setting [index.bokhap." in message:
        message += " (the nodes have an older bokhap plugin: install this release's)"
    passing = status in _PASSING_STATUSES or not types.isdisjoint(_PASSING_TYPES)
    passing |= any(str(cause.get("reason")).startswith(_SIDECAR_OUTAGE) for cause in causes)
    return EngineError(context + message, status, types, passing=passing)


def printable(text: str) -> str:
    """Engines quote documents in their errors, control characters and all."""
    half = _LONGEST_REASON // 2
    cut = text if len(text) <= _LONGEST_REASON else f"{text[:half]}…{text[-half:]}"
    return "".join(each if each.isprintable() else " " for each in cut)


def _causes(error: Any) -> Iterator[Json]:
    while isinstance(error, dict):
        yield error
        shards = error.get("failed_shards")
        error = shards[0].get("reason") if shards else error.get("caused_by")
