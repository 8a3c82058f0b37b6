"""Asks the sidecar something by way of the engine, which is the only way that shows what the engine sees."""

from analyzer_service.engine.connection.client import Engine
from analyzer_service.engine.connection.failures import refusal
from analyzer_service.engine.layout.bodies import pipeline_body
from analyzer_service.engine.layout.fields import FINGERPRINT_FIELD, Layout


def sidecar_fingerprint(engine: Engine) -> str:
    """Raises `EngineError` if the engine cannot use its sidecar. Nothing is stored."""
    body = {"pipeline": pipeline_body(Layout()), "docs": [{"_source": {"text": "정보검색"}}]}
    (result,) = engine.request("POST", "/_ingest/pipeline/_simulate", body)["docs"]
    if "error" in result:
        raise refusal(500, result["error"])
    return str(result["doc"]["_source"][FINGERPRINT_FIELD])
