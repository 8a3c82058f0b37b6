"""Naming, counting, making and removing indices."""

import contextlib
import logging
import re
import signal
import threading
import uuid
from collections.abc import Iterator

from analyzer_service.engine.connection.client import Engine, index_path
from analyzer_service.engine.connection.failures import EngineError
from analyzer_service.engine.resources import Json
from analyzer_service.errors import BokhapError, InputError

log = logging.getLogger(__name__)

_INDEX_NAME = re.compile(r'(?![_+-])[^\s\\/*?"<>|,#:]+')


def check_index_name(name: str) -> None:
    if not _INDEX_NAME.fullmatch(name) or name != name.lower() or not name.isprintable():
        rule = 'it is in lower case, has no space or any of \\/*?"<>|,#: and does not start with _, - or +'
        raise InputError(f"{name!r} cannot be the name of an index: {rule}")


def count_documents(engine: Engine, index: str) -> int:
    refresh(engine, index)
    answer = engine.request("GET", index_path(index, "_count"))
    if answer["_shards"]["successful"] < answer["_shards"]["total"]:
        raise BokhapError(f"some shards of {index} did not answer, so its documents cannot be counted")
    return int(answer["count"])


def refresh(engine: Engine, index: str) -> None:
    engine.request("POST", index_path(index, "_refresh"))


@contextlib.contextmanager
def index_being_filled(engine: Engine, index: str, body: Json) -> Iterator[str]:
    """Makes an index that is removed again if the block fails or is interrupted.

    Yields an alias to write through. A bulk request still under way would bring a removed index back
    by its name, but not by an alias that went with it.
    """
    alias = f"bokhap_filling_{uuid.uuid4().hex[:12]}"
    with sigterm_as_interrupt():
        try:
            engine.request("PUT", index_path(index), {**body, "aliases": {alias: {"is_hidden": True}}})
            yield alias
            engine.request("DELETE", index_path(index, f"_alias/{alias}"))
        except BaseException as error:
            if "resource_already_exists_exception" not in getattr(error, "types", ()):
                remove(engine, index_path(index))
            raise


def remove(engine: Engine, path: str) -> None:
    """Cleans up without hiding the error that may have led here."""
    try:
        engine.request("DELETE", path)
    except EngineError as error:
        if error.status != 404:
            log.warning("could not clean up; send `DELETE %s` yourself (%s)", path, error)


@contextlib.contextmanager
def sigterm_as_interrupt() -> Iterator[None]:
    """By default SIGTERM ends Python without running any `finally`."""
    ours = threading.current_thread() is threading.main_thread()
    ours = ours and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
    if ours:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
