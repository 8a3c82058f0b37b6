"""Flask responses: JSON, refusals, and the headers that all of them carry."""

from http import HTTPStatus

from flask import Response, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from analyzer_service.service.refusals import Refusal, refusal_for
from analyzer_service.service.wire import encode_json

_SAFETY_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'",
    "X-Content-Type-Options": "nosniff",
}


def json_response(value: object, status: int = HTTPStatus.OK) -> Response:
    return Response(encode_json(value), status, mimetype="application/json")


def error_response(error: Exception) -> Response:
    if isinstance(error, HTTPException):
        status = HTTPStatus(error.code or HTTPStatus.INTERNAL_SERVER_ERROR)
        message = f"{request.method} {request.path[:80]}: {status.phrase.lower()}; see /openapi.json"
        refusal = Refusal(status, status.name.lower(), message)
    else:
        refusal = refusal_for(error)
    response = json_response(refusal.to_dict(), refusal.status)
    if isinstance(error, MethodNotAllowed):
        response.headers["Allow"] = ", ".join(sorted(error.valid_methods or ()))
    return response


def add_safety_headers(response: Response) -> Response:
    response.headers.update(_SAFETY_HEADERS)
    return response
