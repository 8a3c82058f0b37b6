"""The plugin's own shape of request, which skips gunicorn's parser, gets the answers that any other does."""

import http.client
import json
import socket

import pytest

from tests.service.client import TOKEN, decode_streams

GOOD = json.dumps({"texts": ["정보 검색"]}).encode()


def plugin_call(body, token=TOKEN):
    authorization = f"Authorization: Bearer {token}\r\n" if token else ""
    head = "POST /v1/streams?format=BKH2 HTTP/1.1\r\nHost: sidecar:1\r\nContent-Type: application/json\r\n"
    return f"{head}{authorization}Content-Length: {len(body)}\r\n\r\n".encode() + body


class Plugin:
    def __init__(self, connection):
        self.send, self._answers = connection.sendall, connection.makefile("rb")

    def answer(self):
        """The status, the body, and whether gunicorn wrote them."""
        status = int(self._answers.readline().split()[1])
        headers = http.client.parse_headers(self._answers)
        assert headers["X-Bokhap-Fingerprint"]
        return status, self._answers.read(int(headers["Content-Length"])), "Server" in headers

    def call(self, request):
        self.send(request)
        return self.answer()


@pytest.fixture
def plugin(guarded_sidecar):
    with socket.create_connection(("127.0.0.1", guarded_sidecar.port), timeout=60) as connection:
        yield Plugin(connection)


@pytest.mark.parametrize(
    ("body", "token", "status"),
    [(GOOD, TOKEN, 200), (GOOD, "wrong", 401), (GOOD, None, 401), (b"{", TOKEN, 400), (b"", TOKEN, 400)],
)
def test_both_ways_give_one_answer(plugin, body, token, status):
    first, *later = [plugin.call(plugin_call(body, token)) for _ in range(5)]
    assert (first[0], first[2]) == (status, True)
    assert {answer[:2] for answer in later} == {first[:2]}
    assert not all(answer[2] for answer in later)


def test_calls_that_come_together_or_in_pieces_are_all_answered(plugin):
    request = plugin_call(GOOD)
    expected = plugin.call(request)[:2]
    assert decode_streams(expected[1], b"BKH2")[0].components.terms == ["정보", "검색"]
    plugin.send(request * 2 + request[:-5])
    assert [plugin.answer()[:2] for _ in range(2)] == [expected] * 2
    assert plugin.call(request[-5:])[:2] == expected
    assert plugin.call(plugin_call(GOOD.ljust(200_000)))[:2] == expected
