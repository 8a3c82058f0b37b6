"""A connection to Elasticsearch or OpenSearch, whichever answers."""

import json
from functools import cached_property
from typing import Any, Self
from urllib.parse import quote

from analyzer_service.engine.connection.address import (
    API_KEY,
    AWS_REGION,
    PASSWORD,
    USER,
    Address,
    parse_address,
)
from analyzer_service.engine.connection.failures import EngineError, refusal
from analyzer_service.engine.connection.transports import (
    ElasticsearchTransport,
    OpenSearchTransport,
    with_parameters,
)
from analyzer_service.engine.resources import Json
from analyzer_service.errors import InputError

PLUGIN_NAME = "bokhap"
_FIRST_CONTACT_SECONDS = 20
# Longer than the minute for which an engine waits for a missing shard.
_REQUEST_SECONDS = 180
# Elastic's serverless service has no API for nodes, health, statistics, clones or legacy templates.
_NOT_ON_SERVERLESS = 410


class Engine:
    """Safe to share between threads. `url` holds no credentials."""

    def __init__(self, address: Address, transport: ElasticsearchTransport | OpenSearchTransport) -> None:
        self.url = address.url
        self.is_opensearch = isinstance(transport, OpenSearchTransport)
        self.name = "OpenSearch" if self.is_opensearch else "Elasticsearch"
        self._transport = transport

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._transport.close()

    def request(self, method: str, path: str, body: Json | bytes | None = None, **parameters: object) -> Json:
        """Bytes go as NDJSON. Raises `EngineError` for anything but success."""
        content_type = "application/x-ndjson" if isinstance(body, bytes) else "application/json"
        payload = encode(body) if isinstance(body, dict) else body
        target = with_parameters(path, parameters)
        status, answer = self._transport.send(method, target, payload, content_type, _REQUEST_SECONDS)
        if status >= 300:
            error = answer.get("error", answer) if isinstance(answer, dict) else answer
            raise refusal(status, error, f"{self.name} at {self.url}: ")
        if not isinstance(answer, dict):
            raise EngineError(f"{self.url} answered with something that is not a JSON object", passing=True)
        return answer

    def find(self, path: str, **parameters: object) -> Json:
        """A GET that gives nothing where there is nothing, or no such API."""
        try:
            return self.request("GET", path, None, **parameters)
        except EngineError as error:
            if error.status in (404, _NOT_ON_SERVERLESS):
                return {}
            raise

    @cached_property
    def nodes(self) -> list[Json]:
        """Empty on a serverless service."""
        wanted = ("name", "version", "roles", "plugins.name", "plugins.version", "settings.bokhap.url")
        paths = ",".join(f"nodes.*.{each}" for each in wanted)
        return list(self.find("/_nodes/plugins,settings", filter_path=paths).get("nodes", {}).values())

    def nodes_without_plugin(self) -> list[str]:
        if not self.nodes:
            return ["a serverless service"]
        return sorted(
            node["name"]
            for node in self.nodes
            if not any(plugin["name"] == PLUGIN_NAME for plugin in node.get("plugins", ()))
        )


def connect(url: str) -> Engine:
    address = parse_address(url)
    if address.aws_region:
        return _connect_with_signature(address)
    probe = ElasticsearchTransport(address)
    # Elasticsearch names itself in a header, even when it has no `GET /` or the user may not call it.
    status, answer = probe.send("GET", "/", None, "", _FIRST_CONTACT_SECONDS)
    if status == 405:
        status, answer = probe.send("GET", "/_cluster/health", None, "", _FIRST_CONTACT_SECONDS)
    if probe.saw_elasticsearch and status != 401:
        return Engine(address, probe)
    probe.close()
    if status == 401:
        problem = "refused the credentials" if address.headers else "wants credentials"
        advice = f"set {USER} and {PASSWORD}, or {API_KEY}"
        raise EngineError(f"the engine at {address.url} {problem}: {advice}", status, passing=False)
    if status != 403 and "opensearch" not in str(answer).lower():
        found = f"does not answer like Elasticsearch 8 or later, or OpenSearch (HTTP {status})"
        raise EngineError(f"{address.url} {found}", status, passing=status >= 500)
    return Engine(address, OpenSearchTransport(address))


def _connect_with_signature(address: Address) -> Engine:
    transport = OpenSearchTransport(address)
    status, answer = transport.send("GET", "/", None, "application/json", _FIRST_CONTACT_SECONDS)
    # OpenSearch's own refusal has an `error`, and shows that AWS has let the request through.
    if status in (401, 403) and not (isinstance(answer, dict) and "error" in answer):
        transport.close()
        advice = f"check {AWS_REGION}, the AWS credentials and the domain's access policy"
        raise refusal(status, answer, f"{address.url} refused the signed request; {advice}: ")
    return Engine(address, transport)


def encode(value: Any) -> bytes:
    """JSON on one line. A lone surrogate, which UTF-8 cannot hold, becomes its JSON escape."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode("utf-8", "backslashreplace")


def index_path(index: str, action: str = "") -> str:
    """The path for an index, an alias or a pattern, which can never be that of another API."""
    if not index.strip(". ") or index.startswith("_"):
        raise InputError(f"{index!r} is not an index name")
    return f"/{quote(index, safe='*,', errors='replace')}/{action}".rstrip("/")
