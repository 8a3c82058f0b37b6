"""A real node behind a gate on loopback that refuses what a hosted service is documented to refuse."""

import contextlib
import hashlib
import hmac
import http.client
import json
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, quote

import pytest

from tests.engine.samples import everything_in

pytestmark = pytest.mark.engine

KEY, SECRET, TOKEN, REGION = "MADEUPKEY", "made-up-secret", "made-up-token", "ap-northeast-2"
# Those of our calls whose handlers Elasticsearch does not mark as public on serverless.
NOT_ON_SERVERLESS = re.compile(r"/_(nodes|cluster|template|stats|clone)\b")


@contextlib.contextmanager
def gate(node, refusal):
    """`refusal(request, body)` gives a status and an answer, or None to let the request through."""

    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            if refused := refusal(self, body):
                status, payload = refused[0], json.dumps(refused[1]).encode()
            else:
                with contextlib.closing(http.client.HTTPConnection("127.0.0.1", node.port)) as connection:
                    connection.request(self.command, self.path, body, {"Content-Type": "application/json"})
                    response = connection.getresponse()
                    status, payload = response.status, response.read()
            self.send_response(status)
            self.send_header("Content-Type", "application/json")
            if node.engine.name == "elasticsearch":
                self.send_header("X-Elastic-Product", "Elasticsearch")
            self.end_headers()
            self.wfile.write(payload)

        do_GET = do_PUT = do_POST = do_DELETE = answer

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def unless_signed(request, body):
    """Signature Version 4, worked out here without botocore."""
    fields = dict(re.findall(r"(\w+)=([^,]+)", request.headers.get("Authorization", "")))
    if not fields:
        return 403, {"Message": "User: anonymous is not authorized"}
    path, _, query = request.path.partition("?")
    pairs = sorted(f"{quote(name, safe='')}={quote(value, safe='')}" for name, value in parse_qsl(query))
    headers = "".join(f"{name}:{request.headers[name]}\n" for name in fields["SignedHeaders"].split(";"))
    canonical = "\n".join(
        [
            request.command,
            quote(path),
            "&".join(pairs),
            headers,
            fields["SignedHeaders"],
            hashlib.sha256(body).hexdigest(),
        ]
    )
    moment = request.headers["X-Amz-Date"]
    scope = [moment[:8], REGION, "es", "aws4_request"]
    signed = ["AWS4-HMAC-SHA256", moment, "/".join(scope), hashlib.sha256(canonical.encode()).hexdigest()]
    key = f"AWS4{SECRET}".encode()
    for part in (*scope, "\n".join(signed)):
        key = hmac.digest(key, part.encode(), "sha256")
    if key.hex() != fields["Signature"] or request.headers["X-Amz-Security-Token"] != TOKEN:
        return 403, {"message": f"The signature does not match.\n\nIt should have been of\n{canonical}"}
    return None


def unless_on_serverless(request, _):
    if request.path == "/":
        return 200, {"version": {"build_flavor": "serverless"}}
    if NOT_ON_SERVERLESS.search(request.path):
        reason = (
            f"Request for uri [{request.path}] exists but is not available when running in serverless mode"
        )
        return 410, {"error": {"type": "api_not_available_exception", "reason": reason}}
    return None


def test_requests_to_aws_are_signed(cli, plain_node, plain_index, documents_file, monkeypatch):
    with gate(plain_node, unless_signed) as url:
        at = ("--engine", url, "--index", plain_index)
        assert "anonymous is not authorized" in cli("search", "버스", *at, code=1).err
        monkeypatch.setenv("BOKHAP_ENGINE_AWS_REGION", REGION)
        assert "there are no AWS credentials" in cli("search", "버스", *at, code=2).err
        for name, value in {
            "ACCESS_KEY_ID": KEY,
            "SECRET_ACCESS_KEY": "wrong",
            "SESSION_TOKEN": TOKEN,
        }.items():
            monkeypatch.setenv(f"AWS_{name}", value)
        refused = cli("search", "버스", *at, code=1).err
        assert "refused the signed request" in refused
        assert TOKEN not in refused

        monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", SECRET)
        cli("index", documents_file, *at, "--no-plugin")
        cli("reindex", *at)
        assert "10 documents" in cli("status", *at).out
        assert "title-only" in cli("search", "버스", *at).out


class TestServerless:
    @pytest.fixture
    def node(self, shared_node):
        return shared_node("elasticsearch-8")

    def test_all_but_reindex_works(self, cli, node, index_name, own_templates, documents_file):
        with gate(node, unless_on_serverless) as url:
            at = ("--engine", url, "--index", index_name)
            setup = ("setup", "--engine", url, "--pattern", f"{index_name}*")
            assert "a serverless service: use --no-plugin" in cli(*setup, code=1).err
            cli(*setup, "--no-plugin")
            cli("index", documents_file, *at)
            assert "title-only" in cli("search", "버스", *at).out
            said = cli("status", *at, code=None).out
            assert "Elasticsearch, serverless" in said
            assert f"{index_name}: 10 documents, fingerprint" in said
            assert "not checked" not in said
            before = everything_in(node)
            assert "not available when running in serverless mode" in cli("reindex", *at, code=1).err
            assert everything_in(node) == before
