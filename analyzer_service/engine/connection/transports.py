"""The two official clients, reduced to one call: a request in, a status and an answer out."""

import warnings
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from analyzer_service.engine.connection.address import CA_FILE, Address
from analyzer_service.engine.connection.aws import aws_signer
from analyzer_service.engine.connection.failures import EngineError, printable

# The clients do not retry: only the caller knows whether a request is safe to repeat.
_RETRIES = 0
_CONNECTIONS = 16


class ElasticsearchTransport:
    def __init__(self, address: Address) -> None:
        import elasticsearch  # here, because each client is slow to import

        self._address = address
        trust: dict[str, Any] = {"ca_certs": address.ca_file} if address.ca_file else {}
        self._client = elasticsearch.Elasticsearch(address.url, connections_per_node=_CONNECTIONS, **trust)
        self.saw_elasticsearch = False

    def send(
        self, method: str, target: str, body: bytes | None, content_type: str, timeout: float
    ) -> tuple[int, Any]:
        import elastic_transport

        headers = {"Accept": "application/json", **self._address.headers}
        if body is not None:
            headers["Content-Type"] = content_type
        try:
            meta, answer = self._client.transport.perform_request(
                method, target, body=body, headers=headers, request_timeout=timeout, max_retries=_RETRIES
            )
        except elastic_transport.SerializationError:
            raise _not_json(self._address) from None
        except elastic_transport.TransportError as error:
            raise _no_answer(self._address, f"{type(error).__name__}: {error.message}", timeout) from None
        self.saw_elasticsearch |= meta.headers.get("x-elastic-product") == "Elasticsearch"
        return meta.status, answer

    def close(self) -> None:
        self._client.close()


class OpenSearchTransport:
    def __init__(self, address: Address) -> None:
        import opensearchpy

        self._address = address
        self._client = opensearchpy.OpenSearch(
            address.url,
            http_auth=aws_signer(address.aws_region) if address.aws_region else None,
            ca_certs=address.ca_file,
            max_retries=_RETRIES,
            pool_maxsize=_CONNECTIONS,
        )
        warnings.simplefilter("ignore", opensearchpy.OpenSearchWarning)

    def send(
        self, method: str, target: str, body: bytes | None, content_type: str, timeout: float
    ) -> tuple[int, Any]:
        import opensearchpy

        headers = {"content-type": content_type, **self._address.headers}
        try:
            return 200, self._client.transport.perform_request(
                method, target, body=body, headers=headers, timeout=timeout
            )
        except opensearchpy.SerializationError:
            raise _not_json(self._address) from None
        except opensearchpy.ConnectionError as error:
            raise _no_answer(self._address, f"{type(error).__name__}: {error.error}", timeout) from None
        except opensearchpy.TransportError as error:
            return int(error.status_code), error.info or error.error

    def close(self) -> None:
        self._client.close()


def with_parameters(path: str, parameters: Mapping[str, object]) -> str:
    values = {
        name: str(each).lower() if isinstance(each, bool) else each for name, each in parameters.items()
    }
    return f"{path}?{urlencode(values)}" if values else path


def _not_json(address: Address) -> EngineError:
    return EngineError(f"{address.url} answered with something that is not JSON", passing=True)


def _no_answer(address: Address, text: str, timeout: float) -> EngineError:
    """`text` is the client's account, in which only the operating system's words are of use."""
    if "CERTIFICATE_VERIFY_FAILED" in text or "doesn't match" in text:
        advice = f"set {CA_FILE} to the CA's PEM file, and use a host name that the certificate has"
        return EngineError(f"the certificate of {address.url} is not trusted: {advice}", passing=False)
    if "WRONG_VERSION_NUMBER" in text or "record layer failure" in text:
        return EngineError(f"{address.url} does not speak TLS: try http://", passing=False)
    if "Timeout" in text:
        reason = f"waited {timeout:g} s"
    elif "Connection aborted" in text:
        reason = "it closed the connection" + (" (does it want https?)" if "http:" in address.url else "")
    else:
        reason = printable(text.rpartition("] ")[2].rstrip(")\"'"))
    return EngineError(f"no answer from the engine at {address.url}: {reason}", passing=True)
