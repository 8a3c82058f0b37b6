"""Where a server is and how to sign in to it, kept apart so that the address is safe to print."""

import base64
import os
import re
import ssl
from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

from analyzer_service.errors import InputError

USER = "BOKHAP_ENGINE_USER"
PASSWORD = "BOKHAP_ENGINE_PASSWORD"
API_KEY = "BOKHAP_ENGINE_API_KEY"
CA_FILE = "BOKHAP_ENGINE_CA_FILE"
AWS_REGION = "BOKHAP_ENGINE_AWS_REGION"


@dataclass(frozen=True)
class Address:
    url: str  # without credentials or a slash at the end
    headers: dict[str, str] = field(repr=False)
    ca_file: str | None
    aws_region: str | None  # if given, requests are signed for it


def parse_address(url: str) -> Address:
    """Credentials in the URL win over those in the environment."""
    address, user_and_password = split_credentials(url)
    authorization = _basic(*user_and_password) if user_and_password else _from_environment()
    headers = {"Authorization": authorization} if authorization else {}
    region = None if user_and_password else _aws_region(signed_in=bool(headers))
    return Address(address, headers, _ca_file() if address.startswith("https:") else None, region)


def split_credentials(url: str) -> tuple[str, tuple[str, str] | None]:
    """No message here repeats the URL: a mistyped one may hold a password anywhere."""
    match = re.fullmatch(r"(?:([A-Za-z]+)://)?(.*)", url.strip(), re.DOTALL)
    assert match
    scheme = (match[1] or "http").lower()
    # Cut at the last @ before parsing, because people do not escape the /, # and @ of a password.
    credentials, _, place = match[2].rpartition("@")
    try:
        parts = urlsplit(f"{scheme}://{place}")
        port = parts.port
    except ValueError:
        raise InputError("the URL's host or port is not valid; write it as http://HOST:9200") from None
    odd = parts.query or parts.fragment or re.search(r"[^!-~]", place)
    if scheme not in ("http", "https") or not parts.hostname or odd:
        raise InputError("the URL must be http://HOST:PORT or https://HOST:PORT, and may end in a path")
    default_port = "" if port is not None else ":443" if scheme == "https" else ":80"
    address = f"{scheme}://{parts.netloc.rstrip(':')}{default_port}{parts.path.rstrip('/')}"
    user, _, password = credentials.partition(":")
    return address, (unquote(user), unquote(password)) if credentials else None


def _from_environment() -> str | None:
    user, password = os.environ.get(USER, ""), os.environ.get(PASSWORD, "")
    if key := os.environ.get(API_KEY, "").strip():
        if user:
            raise InputError(f"both {API_KEY} and {USER} are set; unset one")
        if not re.fullmatch(r"[!-~]+", key):
            raise InputError(f"{API_KEY} holds white space or other characters that no API key has")
        return f"ApiKey {_encode(key) if ':' in key else key}"
    if bool(user) != bool(password):
        raise InputError(f"{USER} and {PASSWORD} go together, and only one is set")
    return _basic(user, password) if user else None


def _aws_region(*, signed_in: bool) -> str | None:
    region = os.environ.get(AWS_REGION, "").strip()
    if region and signed_in:
        raise InputError(f"both {AWS_REGION} and {USER} or {API_KEY} are set; unset one")
    if region and not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)+", region):
        raise InputError(f"{AWS_REGION} must be the name of a region, such as ap-northeast-2")
    return region or None


def _basic(user: str, password: str) -> str:
    return "Basic " + _encode(f"{user}:{password or os.environ.get(PASSWORD, '')}")


def _encode(secret: str) -> str:
    return base64.b64encode(secret.encode(errors="surrogateescape")).decode()


def _ca_file() -> str | None:
    path = os.environ.get(CA_FILE)
    if path:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(path)
        except ssl.SSLError:
            raise InputError(f"{CA_FILE} names a file that holds no PEM certificate", path) from None
        except OSError as error:
            raise InputError(f"{CA_FILE} names a file that cannot be read: {error.strerror}", path) from None
    return path or None
