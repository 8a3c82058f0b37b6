"""The Flask application: every route but the plugin's, which the gateway answers."""

from importlib.metadata import version

from flask import Flask, Response, request

from analyzer_service.analysis.analyzer import IS_COMPILED
from analyzer_service.engine.search.dsl import plugin_free_query
from analyzer_service.errors import InputError
from analyzer_service.limits import MAX_QUERY_CHARACTERS
from analyzer_service.service import metrics as prometheus
from analyzer_service.service.analyzers import Analyzers
from analyzer_service.service.bodies import Body
from analyzer_service.service.openapi import SIDES, description
from analyzer_service.service.playground import Collection, playground
from analyzer_service.service.responses import add_safety_headers, error_response, json_response
from analyzer_service.service.wire import encode_results, in_blocks

HEALTH_PROBE = "복합명사를 분석하는 사이드카"
# Past this many characters in a request, the answer is sent as it is made.
_STREAMED_FROM = 100_000


def create_app(analyzers: Analyzers, collection: Collection, metrics: prometheus.Metrics) -> Flask:
    app = Flask(__name__)
    app.register_error_handler(Exception, error_response)
    app.after_request(add_safety_headers)
    app.register_blueprint(playground(analyzers, collection))
    release = version("bokhap")

    @app.get("/health")
    def health() -> Response:
        own = analyzers.own
        own.analyze(HEALTH_PROBE)
        return json_response(
            {
                "status": "ok",
                "version": release,
                "compiled": IS_COMPILED,
                "profile": own.profile,
                "fingerprint": own.fingerprint,
                "fingerprints": own.fingerprints,
                "dictionary_error": own.dictionary_error,
            }
        )

    @app.get("/metrics")
    def exposition() -> Response:
        return Response(metrics.exposition(), content_type=prometheus.CONTENT_TYPE)

    @app.get("/openapi.json")
    def openapi() -> Response:
        return json_response(description())

    @app.post("/v1/analyze")
    def analyze() -> Response:
        body = Body(request.environ, ("texts", "profile", "side"))
        analyzer, texts, side = analyzers.asked_for(body), body.texts(), body.optional_choice("side", SIDES)
        metrics.count_texts(texts)
        pieces = encode_results(analyzer, texts, as_query=side == "search")
        streamed = sum(map(len, texts)) > _STREAMED_FROM
        return Response(in_blocks(pieces) if streamed else b"".join(pieces), mimetype="application/json")

    @app.post("/v1/query")
    def query() -> Response:
        body = Body(request.environ, ("query", "field", "profile"))
        text, field = body.string("query", MAX_QUERY_CHARACTERS), body.optional_string("field")
        if field == "":
            raise InputError("field is empty; leave it out to search all fields")
        return json_response({"query": plugin_free_query(analyzers.asked_for(body), text, field)})

    return app
