"""Finding out what an index is, and making new ones."""

import contextlib
import logging
import re
import shlex
import signal
import threading
import uuid
from collections.abc import Iterator
from fnmatch import fnmatchcase

from analyzer_service.engine.client import Engine, index_path
from analyzer_service.engine.failures import EngineError
from analyzer_service.engine.layout import Layout
from analyzer_service.engine.resources import Json
from analyzer_service.engine.setup import installed_templates, template_layout
from analyzer_service.errors import BokhapError, InputError

log = logging.getLogger(__name__)

_INDEX_NAME = re.compile(r'(?![_+-])[^\s\\/*?"<>|,#:]+')


def check_index_name(name: str) -> None:
    if not _INDEX_NAME.fullmatch(name) or name != name.lower() or not name.isprintable():
        rule = 'it is in lower case, has no space or any of \\/*?"<>|,#: and does not start with _, - or +'
        raise InputError(f"{name!r} cannot be the name of an index: {rule}")


def layout_of(engine: Engine, index: str) -> Layout | None:
    """The layout of an index, or of all that an alias or a pattern stands for. None if there is none."""
    layouts = set()
    for name, found in engine.find(index_path(index, "_mapping")).items():
        layout = Layout.recorded_in(found["mappings"], name) or _written_by_hand(found["mappings"])
        if layout is None:
            advice = (
                f"`bokhap setup --engine {engine.url} --existing {shlex.quote(name)}` shows how to add it"
            )
            raise InputError(f"the mapping of {name} does not have bokhap: {advice}")
        layouts.add(layout)
    if len(layouts) > 1:
        raise InputError(f"the indices of {index!r} differ in their fields or profile: name one of them")
    return next(iter(layouts), None)


def _written_by_hand(mappings: Json) -> Layout | None:
    """A mapping with no record of ours is searchable all the same if a field has the two sub-fields."""
    fields = mappings.get("properties", {})
    names = [name for name in fields if {"compound", "bigram"} <= fields[name].get("fields", {}).keys()]
    return Layout(fields=("text" if "text" in names else names[0],)) if names else None


def layout_from_template(engine: Engine, index: str) -> Layout | None:
    """The layout that a new index of this name gets by itself."""
    matching = [
        (template.get("priority") or 0, name, template)
        for name, template in installed_templates(engine).items()
        if any(fnmatchcase(index, pattern) for pattern in template["index_patterns"])
    ]
    return template_layout(*max(matching, key=lambda each: each[0])[1:]) if matching else None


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
