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
from analyzer_service.engine.layout.definition import Definition
from analyzer_service.engine.layout.fields import short_hash
from analyzer_service.engine.layout.templates import Templates
from analyzer_service.engine.resources import Json
from analyzer_service.errors import BokhapError, InputError

log = logging.getLogger(__name__)

WRITE_BLOCK = "index.blocks.write"
HIDDEN = "index.hidden"
FILLING = "bokhap_filling_"

_INDEX_NAME = re.compile(r'(?![_+-])[^\s\\/*?"<>|,#:]+')


def check_index_name(name: str) -> None:
    if not _INDEX_NAME.fullmatch(name) or name != name.lower() or not name.isprintable():
        rule = 'it is in lower case, has no space or any of \\/*?"<>|,#: and does not start with _, - or +'
        raise InputError(f"{name!r} cannot be the name of an index: {rule}")


def count_documents(engine: Engine, index: str) -> int:
    refresh(engine, index)
    answer = engine.request("GET", index_path(index, "_count"), **newest_copies(engine))
    if answer["_shards"]["successful"] < answer["_shards"]["total"]:
        raise BokhapError(f"some shards of {index} did not answer, so its documents cannot be counted")
    return int(answer["count"])


def newest_copies(engine: Engine, shard: str | None = None) -> Json:
    """Parameters for a read that must see every write. Under segment replication, replicas lag a refresh."""
    wishes = ([f"_shards:{shard}"] if shard else []) + (["_primary"] if engine.is_opensearch else [])
    return {"preference": "|".join(wishes)} if wishes else {}


def refresh(engine: Engine, index: str) -> None:
    engine.request("POST", index_path(index, "_refresh"))


def filling_prefix(name: str) -> str:
    """How the aliases begin that mark the unfinished copies of an index."""
    return f"{FILLING}{short_hash(name)}_"


@contextlib.contextmanager
def index_being_filled(engine: Engine, index: str, body: Json, original: str = "") -> Iterator[str]:
    """Makes an index that is removed again if the block fails or is interrupted.

    Yields an alias to write through, which stays. A bulk request still under way would bring a removed index
    back by its name, but not by an alias that went with it.
    """
    alias = filling_prefix(original) + uuid.uuid4().hex[:12]
    with sigterm_as_interrupt():
        try:
            _create_exactly(engine, index, body, alias)
            yield alias
        except BaseException as error:
            if "resource_already_exists_exception" not in getattr(error, "types", ()):
                remove(engine, index_path(index))
            raise


def _create_exactly(engine: Engine, index: str, body: Json, alias: str) -> None:
    """A template would add its fields, analyzers and aliases to a new index, but adds nothing to a clone."""
    if not Templates(engine).applied_to(index):
        engine.request("PUT", index_path(index), {**body, "aliases": {alias: {"is_hidden": True}}})
        return
    empty, own = f"{alias}_empty", Definition.of(body).body()["settings"]
    try:
        # Hidden, because a template for * leaves hidden indices alone.
        settings = own | {HIDDEN: True, WRITE_BLOCK: True}
        engine.request("PUT", index_path(empty), {**body, "settings": settings})
        clone(engine, empty, index, own | {HIDDEN: own.get(HIDDEN), WRITE_BLOCK: None}, alias)
    finally:
        remove(engine, index_path(empty))


def clone(engine: Engine, index: str, name: str, settings: Json, alias: str) -> None:
    """A clone shares the files of the original, so it is quick and analyses nothing.

    It inherits all settings but those of replicas, and takes only these and its state from `settings`.
    """
    given = {
        key: value
        for key, value in settings.items()
        if key.endswith("_replicas") or key in (HIDDEN, WRITE_BLOCK)
    }
    body = {"settings": given, "aliases": {alias: {"is_hidden": True}}}
    answer = engine.request("PUT", index_path(index, f"_clone/{name}"), body, timeout="170s")
    if not answer["shards_acknowledged"]:
        raise BokhapError(f"the shards of {name} did not start; nothing was changed")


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
