"""Imports the saved objects of `es_config/kibana/` into Kibana or OpenSearch Dashboards."""

import json
from collections.abc import Sequence

import urllib3

from analyzer_service.engine.connection.address import (
    API_KEY,
    CA_FILE,
    PASSWORD,
    USER,
    Address,
    parse_address,
)
from analyzer_service.engine.connection.failures import printable
from analyzer_service.engine.layout.bodies import DEFAULT_PATTERNS
from analyzer_service.engine.layout.fields import short_hash
from analyzer_service.engine.resources import Json, resource
from analyzer_service.errors import BokhapError

_TIMEOUT = urllib3.Timeout(connect=10, read=60)


def import_saved_objects(
    url: str, *, patterns: Sequence[str], fields: Sequence[str], compounds_field: str, opensearch: bool
) -> int:
    """Replaces the objects that an earlier run made for the same patterns. Returns how many there are."""
    address = parse_address(url)
    product = "OpenSearch Dashboards" if opensearch else "Kibana"
    objects = saved_objects(patterns, fields, compounds_field, opensearch=opensearch)
    response = _upload(address, product, objects)
    if problem := _problem(response, product, len(objects)):
        raise BokhapError(f"{product} at {address.url} did not import the saved objects: {problem}")
    return len(objects)


def saved_objects(
    patterns: Sequence[str], fields: Sequence[str], compounds_field: str, *, opensearch: bool
) -> list[Json]:
    """The shipped objects, pointed at these indices and fields."""
    name = "opensearch-dashboards" if opensearch else "kibana"
    lines = resource(f"es_config/kibana/{name}.ndjson").read_text(encoding="utf-8").splitlines()
    objects = [json.loads(line) for line in lines]
    for saved in objects:
        _rename_fields(saved["attributes"], fields, compounds_field)
        if tuple(patterns) != DEFAULT_PATTERNS:
            _give_own_identity(saved, patterns)
    return objects


def _rename_fields(attributes: Json, fields: Sequence[str], compounds_field: str) -> None:
    if "columns" in attributes:
        attributes["columns"] = ["_score", *fields, compounds_field]
    if "visState" in attributes:
        state = json.loads(attributes["visState"])
        for aggregation in state["aggs"]:
            if aggregation["type"] == "terms":
                aggregation["params"]["field"] = compounds_field
        attributes["visState"] = json.dumps(state)
    if "fields" in attributes:
        # Dashboards keeps a field list. Entries without `readFromDocValues` make it fetch the full one.
        listed = {field["name"]: field for field in json.loads(attributes["fields"])}
        meta = [field for name, field in listed.items() if name.startswith("_")]
        texts = [listed["text"] | {"name": name} for name in fields]
        attributes["fields"] = json.dumps([*meta, *texts, listed["compounds"] | {"name": compounds_field}])


def _give_own_identity(saved: Json, patterns: Sequence[str]) -> None:
    """Each set of patterns has its own template, so its objects must not replace those of another."""
    for identified in (saved, *saved["references"]):
        identified["id"] += "-" + short_hash(*sorted(patterns))
    attributes, indices = saved["attributes"], ",".join(patterns)
    attributes["title"] = (
        indices if saved["type"] == "index-pattern" else f"{attributes['title']} ({indices})"
    )


def _upload(address: Address, product: str, objects: list[Json]) -> urllib3.BaseHTTPResponse:
    lines = "".join(json.dumps(saved) + "\n" for saved in objects)
    try:
        with urllib3.PoolManager(ca_certs=address.ca_file) as pool:
            return pool.request(
                "POST",
                f"{address.url}/api/saved_objects/_import?overwrite=true",
                fields={"file": ("bokhap.ndjson", lines, "application/x-ndjson")},
                headers={"kbn-xsrf": "true", "osd-xsrf": "true", **address.headers},
                timeout=_TIMEOUT,
                retries=False,  # also keeps the credentials from following a redirect
            )
    except urllib3.exceptions.HTTPError as error:
        if "CERTIFICATE_VERIFY_FAILED" in str(error):
            advice = f"set {CA_FILE} to a PEM file that holds its CA"
            raise BokhapError(f"the certificate of {address.url} is not trusted: {advice}") from None
        reason = printable(str(error.__cause__ or error))
        raise BokhapError(f"no answer from {product} at {address.url}: {reason}") from None


def _problem(response: urllib3.BaseHTTPResponse, product: str, sent: int) -> str | None:
    try:
        answer = dict(response.json())
    except (ValueError, TypeError):
        answer = {}
    if response.status == 200 and answer.get("success") is True and answer.get("successCount") == sent:
        return None
    # A refused object comes with status 200.
    if refused := [each for each in answer.get("errors") or () if isinstance(each, dict)]:
        return printable("; ".join(f"{each.get('id')}: {json.dumps(each.get('error'))}" for each in refused))
    said = f": {printable(str(answer['message']))}" if "message" in answer else ""
    return f"it answered {response.status}{said}; {_advice(response.status, product)}"


def _advice(status: int, product: str) -> str:
    if status == 401:
        return f"set {USER} and {PASSWORD}, or {API_KEY}"
    if status == 403:
        return "the user needs the right to manage saved objects"
    if status >= 500:
        return "wait until it is ready and run this again"
    return f"give the address of {product} itself, with its base path and without /app/..."
