"""One keep-alive connection to a real sidecar, and a reader of the plugin's format."""

import http.client
import io
import json
import struct
from typing import NamedTuple

from prometheus_client.parser import text_string_to_metric_families

from analyzer_service import Analysis, Stream

TOKEN = "a token for tests"


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    data: bytes

    @property
    def json(self):
        assert self.headers["Content-Type"] == "application/json"
        return json.loads(self.data.decode("utf-8"))

    @property
    def refusal(self):
        return self.status, self.json["error"]["code"]

    @property
    def message(self):
        return self.json["error"]["message"]


class Client(http.client.HTTPConnection):
    def __init__(self, sidecar):
        super().__init__("127.0.0.1", sidecar.port, timeout=60)

    def get(self, path, method="GET"):
        self.request(method, path)
        return self.answer()

    def post(self, path, body, headers=None):
        """A dict goes as JSON, bytes as they are, an iterator in chunks."""
        self.request("POST", path, json.dumps(body) if isinstance(body, dict) else body, headers or {})
        return self.answer()

    def begin_post(self, path, header, value):
        self.putrequest("POST", path)
        self.putheader(header, value)
        self.endheaders()

    def answer(self):
        response = self.getresponse()
        return Answer(response.status, response.headers, response.read())

    def metric(self, name, **labels):
        families = text_string_to_metric_families(self.get("/metrics").data.decode())
        samples = [sample for family in families for sample in family.samples if sample.name == name]
        return sum(sample.value for sample in samples if labels.items() <= sample.labels.items())


def decode_streams(data, magic=b"BKH1"):
    source = io.BytesIO(data)

    def take(layout):
        return list(struct.unpack(layout, source.read(struct.calcsize(layout))))

    def stream():
        count, length = take("<II")
        terms = source.read(length).decode("utf-8")
        starts, ends = take(f"<{count}i"), take(f"<{count}i")
        roles = source.read(count) if magic == b"BKH2" else b""
        return Stream(terms.split("\n") if count else [], starts, ends, roles)

    assert source.read(4) == magic
    analyses = [Analysis(stream(), stream(), stream()) for _ in range(*take("<I"))]
    assert source.read() == b""
    return analyses
