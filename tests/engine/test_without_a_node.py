import base64
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from analyzer_service.engine.connection.address import parse_address
from analyzer_service.engine.connection.client import index_path
from analyzer_service.engine.layout.bodies import DEFAULT_PATTERNS, pipeline_body, template_body
from analyzer_service.engine.layout.fields import Layout, texts_at
from analyzer_service.engine.resources import load_json
from analyzer_service.errors import BokhapError, InputError
from analyzer_service.limits import MAX_TEXT_CHARACTERS
from localnode import free_port


@pytest.fixture
def nowhere():
    return f"127.0.0.1:{free_port()}"


def basic(text):
    return {"Authorization": "Basic " + base64.b64encode(text.encode()).decode()}


@pytest.mark.parametrize(
    ("typed", "url", "headers"),
    [
        ("localhost:9200/", "http://localhost:9200", {}),
        ("HTTPS://localhost/es/", "https://localhost:443/es", {}),
        ("http://[::1]:9200", "http://[::1]:9200", {}),
        ("http://kim:p%40ss@localhost:9200", "http://localhost:9200", basic("kim:p@ss")),
        ("https://kim:a/b#c@d?:암호@localhost:9200", "https://localhost:9200", basic("kim:a/b#c@d?:암호")),
    ],
)
def test_an_address_is_split_from_its_credentials(typed, url, headers):
    address = parse_address(typed)
    assert (address.url, address.headers) == (url, headers)
    assert "Basic" not in repr(address)


@pytest.mark.parametrize(
    "typed", ["", "ftp://kim:secret@localhost", "http://kim:secret", "http://[secret", "localhost?key=secret"]
)
def test_a_bad_address_is_refused_without_repeating_it(typed):
    with pytest.raises(InputError) as refused:
        parse_address(typed)
    assert "secret" not in str(refused.value)


@pytest.mark.parametrize(
    ("environment", "cause"),
    [
        ({"PASSWORD": "secret"}, "go together"),
        ({"API_KEY": "secret\nkey"}, "white space"),
        ({"API_KEY": "secret", "USER": "kim"}, "unset one"),
        ({"API_KEY": "secret", "AWS_REGION": "ap-northeast-2"}, "unset one"),
        ({"AWS_REGION": "Seoul"}, "name of a region"),
        ({"CA_FILE": __file__}, "no PEM certificate"),
        ({"CA_FILE": "missing.pem"}, "cannot be read"),
    ],
)
def test_a_bad_environment_is_named(monkeypatch, environment, cause):
    for name, value in environment.items():
        monkeypatch.setenv(f"BOKHAP_ENGINE_{name}", value)
    with pytest.raises(InputError, match=cause) as refused:
        parse_address("https://localhost:9200")
    assert "secret" not in str(refused.value)


def test_an_engine_that_is_down_is_named_without_the_password(cli, nowhere):
    url = f"http://kim:secret@{nowhere}"
    for finished in cli("setup", "--engine", url, code=1), cli("status", "--engine", url, code=1):
        assert f"no answer from the engine at http://{nowhere}: Connection refused" in str(finished)
        assert "secret" not in str(finished)


def test_a_web_server_is_not_taken_for_an_engine(cli):
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        finished = cli("setup", "--engine", f"127.0.0.1:{server.server_port}", code=1)
    assert "does not answer like Elasticsearch" in finished.err


def test_the_shipped_files_are_what_setup_sends():
    assert pipeline_body(Layout()) == load_json("es_config/pipeline.json")
    assert template_body(Layout(), DEFAULT_PATTERNS) == load_json("index_templates/bokhap.json")
    no_plugin = load_json("index_templates/bokhap-no-plugin.json")
    assert template_body(Layout(plugin=False), DEFAULT_PATTERNS) == no_plugin


def test_the_longest_text_can_be_highlighted():
    settings = load_json("index_templates/bokhap.json")["template"]["settings"]["index"]
    assert settings["highlight"]["max_analyzed_offset"] >= 2 * MAX_TEXT_CHARACTERS  # in UTF-16 units


def test_a_dry_run_prints_the_requests_and_needs_no_engine(cli, nowhere):
    printed = cli("setup", "--engine", nowhere, "--dry-run", "--field", "본문", "--pattern", "news-*").out
    pipeline, template = (json.loads(request.partition("\n")[2]) for request in printed.split("\n\n"))
    assert pipeline["processors"][0]["bokhap"]["fields"] == ["본문"]
    assert template["index_patterns"] == ["news-*"]


@pytest.mark.parametrize(
    "options",
    [
        ("--field", "title^2"),
        ("--field", "_id"),
        ("--field", "a", "--field", "a"),
        ("--field", "a", "--field", "a.b"),
        ("--field", "compounds"),
        ("--pattern", "*"),
        ("--pattern", "a-*,b-*"),
        ("--profile", "nori"),
        ("--no-plugin", "--lean"),
    ],
)
def test_bad_options_are_refused(cli, nowhere, options):
    assert options[1] in cli("setup", "--engine", nowhere, "--dry-run", *options, code=2).err


def test_a_record_of_format_1_is_read_and_a_later_one_refused():
    record = {"format": 1, "plugin": False, "fields": ["a"], "compounds_field": "c", "profile": "manual"}
    assert Layout.recorded_in({"_meta": {"bokhap": record}}, "news") == Layout(False, ("a",), "c", "manual")
    with pytest.raises(BokhapError, match="news has format 3"):
        Layout.recorded_in({"_meta": {"bokhap": {"format": 3}}}, "news")
    with pytest.raises(BokhapError, match="damaged"):
        Layout.recorded_in({"_meta": {"bokhap": {"format": 1}}}, "news")


def test_only_a_layout_that_format_1_cannot_say_has_a_later_format():
    assert Layout(fields=("a",), profile="manual").record()["format"] == 1
    record = Layout(lean=True).record()
    assert record["format"] == 2
    assert Layout.recorded_in({"_meta": {"bokhap": record}}, "news") == Layout(lean=True)


def test_an_index_name_stays_one_part_of_the_path():
    assert index_path("a/_doc?x#", "_search") == "/a%2F_doc%3Fx%23/_search"
    for name in ("", "..", "_all"):
        with pytest.raises(InputError):
            index_path(name)


def test_values_are_found_as_the_engine_finds_them():
    source = {"a": [{"b": "가"}, {"b": ["나", 3, None]}, {"bc": "x"}], "a.b": "다", "ab": "x"}
    assert texts_at(source, "a.b") == ["가", "나", "3", "다"]
    assert texts_at(source, "a") == []
