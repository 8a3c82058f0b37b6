"""Finds the layout that an index has, and the fields that hold its streams."""

import shlex
from dataclasses import replace
from typing import NamedTuple

from analyzer_service.analysis.streams import STREAM_NAMES
from analyzer_service.engine.connection.client import PLUGIN_NAME, Engine, index_path
from analyzer_service.engine.layout.definition import Definition
from analyzer_service.engine.layout.fields import ALL_FIELD, Layout, Streams, is_field_name, stream_fields
from analyzer_service.engine.resources import Json
from analyzer_service.errors import InputError

_TITLES = ("title", "제목")


class FoundIndex(NamedTuple):
    """An index, or all that an alias, a pattern or a data stream stands for."""

    layout: Layout
    streams: dict[str, Streams]  # of each of the layout's fields
    ranked: list[Streams]  # what BM25 ranks on
    ranked_by_pnorm: list[Streams]
    data_stream: bool


def find_index(engine: Engine, name: str) -> FoundIndex | None:
    bodies = engine.find(index_path(name), flat_settings=True)
    # A data stream keeps the indices that it had before its template got bokhap.
    newest = {body["data_stream"]: index for index, body in sorted(bodies.items()) if "data_stream" in body}
    found = [
        _read(engine, index, body)
        for index, body in bodies.items()
        if index == newest.get(body.get("data_stream"), index)
        or "bokhap" in body["mappings"].get("_meta", {})
    ]
    if not found:
        return None
    if all(each.layout.migrated for each in found):
        streams = {field: own for each in found for field, own in each.streams.items()}
        layout = replace(found[0].layout, fields=tuple(streams))
        ranked = list(streams.values())
        return FoundIndex(layout, streams, ranked, ranked, found[0].data_stream)
    if any((each.layout, each.streams) != (found[0].layout, found[0].streams) for each in found):
        raise InputError(f"the indices of {name!r} differ in their fields or profile: name one of them")
    return max(found, key=lambda each: len(each.ranked))


def layout_in(definition: Definition, name: str) -> Layout | None:
    """The recorded layout, with the fields filled in where the record leaves them to the mapping."""
    layout = Layout.recorded_in(definition.mappings, name)
    if layout is None or not layout.migrated:
        return layout
    fields = [
        field.path
        for field in definition.fields()
        if not (field.holder or field.nested or field.dynamic)
        and is_field_name(field.path)
        and len(definition.streams_of(field)) == len(STREAM_NAMES)
    ]
    return replace(layout, fields=tuple(sorted(fields, key=lambda path: path not in _TITLES)))


def _read(engine: Engine, index: str, body: Json) -> FoundIndex:
    definition = Definition.of(body)
    layout = layout_in(definition, index) or _written_by_hand(definition.mappings)
    if layout is None:
        advice = f"`bokhap setup --engine {engine.url} --existing {shlex.quote(index)}` shows how to add it"
        raise InputError(f"the mapping of {index} does not have bokhap: {advice}")
    streams = {field: _streams(definition, field, layout) for field in layout.fields}
    ranked = by_pnorm = [_streams(definition, field, layout) for field in layout.ranked_fields]
    if layout.plugin and _differ_from_whole(definition, layout):
        ranked = list(streams.values())
        if all(_has_our_similarity(definition, each["components"]) for each in ranked):
            by_pnorm = ranked
    return FoundIndex(layout, streams, ranked, by_pnorm, "data_stream" in body)


def _streams(definition: Definition, path: str, layout: Layout) -> Streams:
    """Under their usual names, unless the mapping has them elsewhere."""
    field = definition.field(path) if layout.plugin else None
    mapped = definition.streams_of(field) if field else {}
    return stream_fields(path, plugin=layout.plugin) | {stream: each.path for stream, each in mapped.items()}


def _differ_from_whole(definition: Definition, layout: Layout) -> bool:
    """The field that holds all the text knows nothing of one field's synonyms, stop words or k1."""
    ways = set()
    for field in filter(None, map(definition.field, (ALL_FIELD, *layout.fields))):
        names = definition.analyzers_of(field)
        index = names.get("analyzer")
        ways.add((index, names.get("search_analyzer", index), field.mapping.get("similarity")))
    return len(ways) > 1


def _has_our_similarity(definition: Definition, path: str) -> bool:
    field = definition.field(path)
    name = field.mapping.get("similarity", "default") if field else ""
    return definition.part("similarity", name).get("type") == PLUGIN_NAME


def _written_by_hand(mappings: Json) -> Layout | None:
    """A mapping with no record of ours is searchable all the same if a field has the two sub-fields."""
    fields = mappings.get("properties", {})
    names = [name for name in fields if {"compound", "bigram"} <= fields[name].get("fields", {}).keys()]
    return Layout(fields=("text" if "text" in names else names[0],)) if names else None
