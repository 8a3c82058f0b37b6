"""How the sidecar says no: one JSON shape, whatever went wrong."""

import logging
from http import HTTPStatus

from analyzer_service.errors import InputError, LimitError

_log = logging.getLogger(__name__)


class Refusal(Exception):
    """An answer other than 200. Programs go by `code`, people by `message`."""

    def __init__(self, status: HTTPStatus, code: str, message: str) -> None:
        super().__init__(message)
        self.status, self.code, self.message = status, code, message

    def to_dict(self) -> dict[str, dict[str, str]]:
        return {"error": {"code": self.code, "message": self.message}}


def refusal_for(error: Exception) -> Refusal:
    """The answer that an exception deserves. One that nobody foresaw is logged, and not shown."""
    if isinstance(error, Refusal):
        return error
    if isinstance(error, LimitError):
        return Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "limit_exceeded", str(error))
    if isinstance(error, InputError):
        return Refusal(HTTPStatus.BAD_REQUEST, "invalid_request", str(error))
    _log.error("a request failed", exc_info=error)
    return Refusal(HTTPStatus.INTERNAL_SERVER_ERROR, "internal_error", "the sidecar failed; its log says why")
