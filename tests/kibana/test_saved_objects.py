"""The saved objects' form, and the upload. Kibana itself does not run here, so a stand-in takes the file."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from werkzeug.wrappers import Request

from analyzer_service.engine.layout.fields import short_hash
from analyzer_service.engine.layout.kibana import import_saved_objects, saved_objects
from analyzer_service.engine.resources import resource
from analyzer_service.errors import BokhapError
from localnode import free_port
from tests.support import bokhap

DEFAULTS = {"patterns": ["bokhap-*"], "fields": ["title", "text"], "compounds_field": "compounds"}
CUSTOM = {"patterns": ["news-*", "blog"], "fields": ["제목", 'body."raw"'], "compounds_field": "topics"}

# Both products map their saved objects strictly. These are attributes that both have a mapping for.
MAPPED = {
    "index-pattern": {"title", "fields", "sourceFilters"},
    "search": {"title", "description", "columns", "sort", "kibanaSavedObjectMeta"},
    "visualization": {"title", "description", "visState", "uiStateJSON", "version", "kibanaSavedObjectMeta"},
    "dashboard": {
        *("title", "description", "panelsJSON", "optionsJSON", "timeRestore", "version"),
        "kibanaSavedObjectMeta",
    },
}

both_products = pytest.mark.parametrize("opensearch", [False, True], ids=["kibana", "dashboards"])


def unpacked(value):
    """With the JSON that saved objects keep inside strings parsed."""
    if isinstance(value, str) and value[:1] in ("[", "{"):
        return unpacked(json.loads(value))
    if isinstance(value, dict):
        return {name: unpacked(each) for name, each in value.items()}
    return [unpacked(each) for each in value] if isinstance(value, list) else value


@both_products
def test_the_default_import_is_the_shipped_file(opensearch):
    file = resource(f"es_config/kibana/{'opensearch-dashboards' if opensearch else 'kibana'}.ndjson")
    shipped = unpacked(file.read_text("utf-8").splitlines())
    assert unpacked(saved_objects(**DEFAULTS, opensearch=opensearch)) == shipped


@both_products
@pytest.mark.parametrize("layout", [DEFAULTS, CUSTOM], ids=["default", "custom"])
def test_objects_are_mapped_versioned_and_refer_only_to_each_other(layout, opensearch):
    objects = unpacked(saved_objects(**layout, opensearch=opensearch))
    assert {saved["type"] for saved in objects} == set(MAPPED)
    present = {(saved["type"], saved["id"]) for saved in objects}
    for saved in objects:
        attributes = saved["attributes"]
        assert set(attributes) <= MAPPED[saved["type"]]
        assert saved["migrationVersion"][saved["type"]] if opensearch else saved["typeMigrationVersion"]
        assert {(each["type"], each["id"]) for each in saved["references"]} <= present
        source = attributes.get("kibanaSavedObjectMeta", {}).get("searchSourceJSON", {})
        used = [source["indexRefName"]] if "indexRefName" in source else []
        for panel in attributes.get("panelsJSON", ()):
            used.append(("" if opensearch else f"{panel['panelIndex']}:") + panel["panelRefName"])
        assert used == [each["name"] for each in saved["references"]]


@both_products
def test_other_names_leave_no_default_behind_and_replace_nothing(opensearch):
    default, custom = (unpacked(saved_objects(**each, opensearch=opensearch)) for each in (DEFAULTS, CUSTOM))
    assert not {saved["id"] for saved in default} & {saved["id"] for saved in custom}
    view, search, *_ = (saved["attributes"] for saved in custom)
    assert view["title"] == "news-*,blog"
    assert search["columns"] == ["_score", "제목", 'body."raw"', "topics"]
    for leftover in ("bokhap-*", '"compounds"', '"name": "text"', '"name": "title"'):
        assert leftover not in json.dumps(custom)


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        form = Request.from_values(method="POST", data=body, content_type=self.headers["Content-Type"])
        file = form.files["file"]
        self.server.uploads.append((self.path, self.headers, file.filename, file.read().decode()))
        status, answer = self.server.answer
        self.send_response(status)
        self.send_header("Location", "/login")
        self.end_headers()
        self.wfile.write((answer if isinstance(answer, str) else json.dumps(answer)).encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def receiver():
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.uploads, server.answer = [], (200, {"success": True, "successCount": 5})
        server.url = f"http://analyst:hunter2@127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@both_products
def test_the_upload_is_what_the_import_api_asks_for(receiver, opensearch):
    assert import_saved_objects(f"{receiver.url}/s/team/", **CUSTOM, opensearch=opensearch) == 5
    [(path, headers, filename, content)] = receiver.uploads
    assert path == "/s/team/api/saved_objects/_import?overwrite=true"
    assert headers["osd-xsrf" if opensearch else "kbn-xsrf"]
    assert headers["Authorization"] == "Basic YW5hbHlzdDpodW50ZXIy"
    assert filename.endswith(".ndjson")
    assert list(map(json.loads, content.splitlines())) == saved_objects(**CUSTOM, opensearch=opensearch)


@pytest.mark.parametrize(
    ("status", "answer", "message"),
    [
        (200, {"success": False, "errors": [{"id": "x", "error": {"type": "conflict"}}]}, "x: .*conflict"),
        (200, {"success": True, "successCount": 0}, "answered 200"),
        (200, "<html>Sign in</html>", "give the address of Kibana itself"),
        (302, "", "answered 302"),
        (401, {"message": "Unauthorized"}, "BOKHAP_ENGINE_USER"),
        (403, {"message": "Unable to bulk_create\x1b[2J"}, "bulk_create.*manage saved objects"),
        (503, "Kibana server is not ready yet", "wait until it is ready"),
    ],
)
def test_a_failed_import_says_why(receiver, status, answer, message):
    receiver.answer = status, answer
    with pytest.raises(BokhapError, match=message) as raised:
        import_saved_objects(receiver.url, **DEFAULTS, opensearch=False)
    assert "hunter2" not in str(raised.value)
    assert str(raised.value).isprintable()
    assert len(receiver.uploads) == 1


def test_a_kibana_that_is_down_is_named():
    url = f"http://127.0.0.1:{free_port()}"
    with pytest.raises(BokhapError, match=f"no answer from Kibana at {url}: .*refused"):
        import_saved_objects(url, **DEFAULTS, opensearch=False)


@pytest.mark.engine
def test_setup_sends_the_objects_of_the_engine_that_answers(receiver, node):
    options = ("--pattern", "kibana-upload-*", "--field", "body", "--compounds-field", "topics")
    try:
        process = bokhap("setup", "--engine", node.url, "--kibana", receiver.url, *options)
    finally:
        node.send("DELETE", f"/_index_template/bokhap-{short_hash('kibana-upload-*')}")
    assert process.returncode == 0, process.stderr
    expected = saved_objects(
        ["kibana-upload-*"], ["body"], "topics", opensearch=node.engine.name == "opensearch"
    )
    assert list(map(json.loads, receiver.uploads[0][-1].splitlines())) == expected
