"""Rebuilds an index with today's analysis and puts the new one in its place, behind an alias."""

import contextlib
import logging
import re
from dataclasses import replace
from typing import NamedTuple

from analyzer_service.engine.connection.client import Engine, index_path
from analyzer_service.engine.connection.failures import EngineError
from analyzer_service.engine.connection.retrying import DEFAULT_RETRY_SECONDS
from analyzer_service.engine.indexing.bulk import BulkWriter
from analyzer_service.engine.indexing.client_terms import AnalyzerFiles, with_terms, without_additions
from analyzer_service.engine.indexing.indices import (
    HIDDEN,
    WRITE_BLOCK,
    clone,
    count_documents,
    index_being_filled,
    remove,
)
from analyzer_service.engine.layout.fields import Layout
from analyzer_service.engine.layout.lookup import layout_from_template
from analyzer_service.engine.layout.setup import install_pipeline
from analyzer_service.engine.migration.copying import Copy, Watch
from analyzer_service.engine.migration.existing import Changes, ExistingIndex
from analyzer_service.engine.resources import Json
from analyzer_service.errors import BokhapError, InputError
from analyzer_service.inputs.rows import stop

log = logging.getLogger(__name__)


class Rebuilt(NamedTuple):
    documents: int
    new_index: str
    old_index: str


def reindex(
    engine: Engine,
    name: str,
    changes: Changes,
    files: AnalyzerFiles,
    *,
    watch: Watch,
    retry_for: float = DEFAULT_RETRY_SECONDS,
    connections: int = 1,
) -> Rebuilt:
    """`name` is an alias or an index, and is an alias afterwards. A failure leaves it as it was."""
    old = ExistingIndex.read(engine, name)
    if old.mappings.get("_source", {}).keys() & {"enabled", "includes", "excludes"}:
        raise InputError(f"{old.name} does not keep its documents whole in _source, so it cannot be copied")
    version = _next_version(engine, name)
    # An alias cannot share a name with an index, so an index that was named directly is kept under another.
    kept = f"{name}-v{version}" if old.name == name else old.name
    new = f"{name}-v{version + (old.name == name)}"
    layout = new_layout(old, changes, layout_from_template(engine, new))
    analyzer = files.analyzer_for_writing(layout)
    body = old.body_with(layout)
    body["settings"][HIDDEN] = True  # or a search of bokhap-* would find everything twice
    install_pipeline(engine, layout)

    def convert(source: Json) -> Json:
        source = without_additions(source, old.layout) if old.layout else source
        return with_terms(source, layout, analyzer) if analyzer else source

    with contextlib.ExitStack() as undo:
        with index_being_filled(engine, new, body) as alias:
            # The documents have been through the user's default pipeline already.
            parameters = {"require_alias": True, "pipeline": "_none"}
            writer = BulkWriter(engine, alias, stop, retry_for, connections, parameters)
            copy = Copy(old.name, writer, convert, watch)
            copy.everything()
            undo.callback(_restore_writes, engine, old)
            _block_writes(engine, old.name)
            copy.what_changed()
            documents = _same_count(engine, old.name, new)
            if kept != old.name:
                undo.callback(remove, engine, index_path(kept))
                clone(engine, old.name, kept, old.settings | {HIDDEN: True, WRITE_BLOCK: True}, {})
                _same_count(engine, old.name, kept)
        undo.callback(remove, engine, index_path(new))
        # From here on only a clear refusal is undone: a switch whose answer is lost may still have happened.
        after_refusal = undo.pop_all()
    try:
        engine.request("POST", "/_aliases", {"actions": _switch(name, old, new)})
    except EngineError as error:
        if error.status is None or error.status >= 500:
            raise BokhapError(f"{new} is complete, but {name} may not point to it yet: {error}") from None
        after_refusal.close()
        raise
    # The old index stays blocked, so that a write on its way there fails instead of being lost.
    _put_setting(engine, kept, HIDDEN, True)
    _put_setting(engine, new, HIDDEN, old.settings.get(HIDDEN))
    return Rebuilt(documents, new, kept)


def new_layout(old: ExistingIndex, changes: Changes, template: Layout | None) -> Layout:
    """A template that matches the new index has its say, but no field that was analysed stops being so."""
    layout = old.layout or template or Layout()
    if old.layout and template:
        fields = tuple(dict.fromkeys(old.layout.fields + template.fields))
        lean = template.lean or (old.layout.lean and template.plugin)
        layout = replace(template, fields=fields, profile=template.profile or old.layout.profile, lean=lean)
    layout = changes.applied_to(layout)
    if template and template.plugin != layout.plugin:
        command = f"bokhap setup{layout.setup_options()}"
        raise InputError(
            f"the template for {old.name} says otherwise about the plugin: first run `{command}`"
        )
    return layout


def _next_version(engine: Engine, name: str) -> int:
    taken = engine.find(index_path(f"{name}-v*", "_alias"), expand_wildcards="all")
    numbers = [int(found[1]) for each in taken if (found := re.fullmatch(rf"{re.escape(name)}-v(\d+)", each))]
    return max(numbers, default=0) + 1


def _same_count(engine: Engine, original: str, copy: str) -> int:
    expected, found = count_documents(engine, original), count_documents(engine, copy)
    if expected != found:
        raise BokhapError(
            f"{original} has {expected:,} documents and its copy {found:,}; nothing was changed"
        )
    return found


def _put_setting(engine: Engine, index: str, name: str, value: object) -> None:
    engine.request("PUT", index_path(index, "_settings"), {name: value})


def _block_writes(engine: Engine, index: str) -> None:
    """Unlike the setting, this call returns only when the writes under way have ended."""
    answer = engine.request("PUT", index_path(index, "_block/write"))
    if not answer["acknowledged"] or not all(each.get("blocked") for each in answer["indices"]):
        raise BokhapError(f"could not block writes to {index}; nothing was changed")


def _restore_writes(engine: Engine, index: ExistingIndex) -> None:
    try:
        _put_setting(engine, index.name, WRITE_BLOCK, index.settings.get(WRITE_BLOCK))
    except EngineError as error:
        log.warning("%s may still refuse writes; `bokhap status` says how to mend it (%s)", index.name, error)


def _switch(name: str, old: ExistingIndex, new: str) -> list[Json]:
    aliases = {name: {}, **old.aliases}
    added = [{"add": {**options, "index": new, "alias": alias}} for alias, options in aliases.items()]
    if old.name == name:
        return [*added, {"remove_index": {"index": old.name}}]
    return added + [{"remove": {"index": old.name, "alias": alias}} for alias in old.aliases]
