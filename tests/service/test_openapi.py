import pytest
from jsonschema import Draft202012Validator

from analyzer_service.service.analyzers import Analyzers
from analyzer_service.service.app import create_app
from analyzer_service.service.gateway import STREAMS_ROUTE
from analyzer_service.service.openapi import description
from analyzer_service.service.playground import Collection

SPEC = description()
OPERATIONS = [(method, path) for path, methods in SPEC["paths"].items() for method in methods]


def validator(content):
    schema = content["application/json"]["schema"] | {"components": SPEC["components"]}
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def assert_as_described(answer, operation):
    content = operation["responses"][str(answer.status)]["content"]
    assert answer.headers.get_content_type() in content
    if "application/json" in content:
        validator(content).validate(answer.json)


def test_it_is_served(client):
    assert client.get("/openapi.json").json == SPEC


def test_it_lists_every_route_but_the_pages_own(analyzer):
    app = create_app(Analyzers(analyzer), Collection(analyzer, None), metrics=None)
    routes = {
        (method.lower(), rule.rule)
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if not rule.rule.startswith(("/static/", "/v1/playground/"))
    }
    assert routes | {("post", STREAMS_ROUTE)} == set(OPERATIONS)


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_answers_are_as_described(client, connect, guarded_sidecar, method, path):
    operation = SPEC["paths"][path][method]
    if method == "get":
        answers = {200: client.get(path)}
    else:
        content = operation["requestBody"]["content"]
        example = content["application/json"]["example"]
        assert validator(content).is_valid(example)
        assert not validator(content).is_valid(example | {"extra": 1})
        answers = {
            200: client.post(path, example),
            400: client.post(path, example | {"extra": 1}),
            401: connect(guarded_sidecar).post(path, example),
        }
    for status, answer in answers.items():
        assert answer.status == status
        assert_as_described(answer, operation)
