"""Answers the plugin's small calls without gunicorn's parser and response objects.

Those cost several times what analysing a query does. Only a request that has arrived whole, in just the
shape that the plugin writes, is taken. Gunicorn reads every other, so nothing here has to refuse bad HTTP.
"""

import io
import re
import socket
from collections.abc import Callable
from typing import Any
from wsgiref.types import WSGIApplication

from analyzer_service.service.gateway import STREAMS_ROUTE

_PLUGIN_HEAD = re.compile(
    rb"POST %s(?:\?([\w=&]*))? HTTP/1\.1\r\n"
    rb"Host: [!-~]+\r\n"
    rb"Content-Type: application/json\r\n"
    rb"(?:Authorization: ([ -~]+)\r\n)?"
    rb"Content-Length: (\d{1,9})\r\n\r\n" % STREAMS_ROUTE.encode()
)


def answer(request: bytes, app: WSGIApplication, client: socket.socket) -> bool:
    """False, with nothing done, unless these bytes are exactly one call of the plugin."""
    head = _PLUGIN_HEAD.match(request)
    if head is None or len(request) - head.end() != int(head[3]):
        return False
    query, authorization, length = head.groups(b"")
    environ = {
        "REQUEST_METHOD": "POST",
        "PATH_INFO": STREAMS_ROUTE,
        "QUERY_STRING": query.decode(),
        "HTTP_AUTHORIZATION": authorization.decode(),
        "CONTENT_LENGTH": length.decode(),
        "wsgi.input": io.BytesIO(request[head.end() :]),
    }
    parts: list[bytes] = []

    def start(status: str, headers: list[tuple[str, str]], exc_info: Any = None) -> Callable[[bytes], None]:
        lines = "".join([f"{name}: {value}\r\n" for name, value in headers])
        parts.append(f"HTTP/1.1 {status}\r\n{lines}\r\n".encode())
        return parts.append

    parts.extend(app(environ, start))
    client.sendall(b"".join(parts))
    return True
