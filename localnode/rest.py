"""Plain HTTP to a local server, so that tests see what any client would."""

import json
import urllib.error
import urllib.parse
import urllib.request
from typing import Any

_without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def send(method: str, url: str, body: Any = None, timeout: float = 120) -> tuple[int, Any]:
    """Status and answer. A list goes as NDJSON, bytes as they are, anything else as JSON."""
    content_type = "application/json"
    if isinstance(body, list):
        content_type = "application/x-ndjson"
        body = "".join(json.dumps(line) + "\n" for line in body).encode()
    elif body is not None and not isinstance(body, bytes):
        body = json.dumps(body).encode()
    request = urllib.request.Request(
        urllib.parse.quote(url, safe="%/:=&?*,+"), body, {"Content-Type": content_type}, method=method
    )
    try:
        response = _without_proxy.open(request, timeout=timeout)
    except urllib.error.HTTPError as refusal:
        response = refusal
    with response:
        text = response.read().decode()
        is_json = text and "json" in response.headers.get("Content-Type", "")
        return response.status, json.loads(text) if is_json else text


def answers(url: str) -> bool:
    try:
        return send("GET", url, timeout=5)[0] == 200
    except OSError:
        return False
