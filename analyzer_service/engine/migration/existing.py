"""An existing index's settings and mapping with bokhap added, and all else as it was."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from analyzer_service.engine.connection.client import Engine, index_path
from analyzer_service.engine.indexing.indices import check_index_name
from analyzer_service.engine.layout.bodies import field_mapping, index_body
from analyzer_service.engine.layout.fields import (
    ALL_FIELD,
    DEFAULT_FIELDS,
    FINGERPRINT_FIELD,
    TERMS_FIELD,
    Layout,
)
from analyzer_service.engine.resources import Json
from analyzer_service.errors import InputError

# What the engine set for that one index, and refuses or should not get for another.
_OWN_SETTINGS = (
    "index.blocks.",
    "index.creation_date",
    "index.hidden",
    "index.history.uuid",
    "index.provided_name",
    "index.remote_store.",
    "index.resize.",
    "index.routing.allocation.initial_recovery.",
    "index.shrink.",
    "index.uuid",
    "index.verified_",
    "index.version.",
)
_PLUGIN_SETTINGS = (
    "index.analysis.tokenizer.bokhap",
    "index.analysis.analyzer.bokhap",
    "index.similarity.bokhap.",
)
_ANALYZER_KEYS = ("analyzer", "search_analyzer", "search_quote_analyzer")
_DEFAULT_FIELD, _PIPELINE = "index.query.default_field", "index.final_pipeline"


@dataclass(frozen=True)
class Changes:
    """What the command line asks for. What it leaves out stays."""

    fields: Sequence[str] = ()
    compounds_field: str | None = None
    profile: str | None = None
    plugin: bool | None = None
    lean: bool | None = None

    def applied_to(self, layout: Layout) -> Layout:
        plugin = layout.plugin if self.plugin is None else self.plugin
        return replace(
            layout,
            plugin=plugin,
            lean=layout.lean and plugin if self.lean is None else self.lean,
            fields=tuple(self.fields) or layout.fields,
            compounds_field=self.compounds_field or layout.compounds_field,
            profile=self.profile or layout.profile,
        )


@dataclass(frozen=True)
class ExistingIndex:
    name: str  # of the index itself, also when it was found by an alias
    aliases: Json
    settings: Json  # flat
    mappings: Json
    layout: Layout | None
    own_pipeline: bool  # its final pipeline is the user's, with our processor among theirs

    @classmethod
    def read(cls, engine: Engine, name: str) -> Self:
        check_index_name(name)
        found = engine.find(index_path(name), flat_settings=True)
        if not found:
            raise InputError(f"there is no index {name!r} at {engine.url}")
        if any("data_stream" in each for each in found.values()):
            raise InputError(f"{name} belongs to a data stream: add bokhap to its template and roll it over")
        if len(found) > 1:
            raise InputError(f"{name} stands for {len(found)} indices ({', '.join(sorted(found))}): name one")
        ((index, body),) = found.items()
        layout = Layout.recorded_in(body["mappings"], index)
        pipeline = body["settings"].get(_PIPELINE, "_none")
        own_pipeline = pipeline not in ("_none", layout and layout.pipeline)
        if own_pipeline and not _has_our_processor(engine, pipeline):
            raise InputError(
                f"{index} has a final pipeline of its own, {pipeline}: first add to it the processor that "
                "`bokhap setup --dry-run` prints"
            )
        return cls(index, body["aliases"], body["settings"], body["mappings"], layout, own_pipeline)

    def body_with(self, layout: Layout) -> Json:
        ours = index_body(layout)
        return {"settings": self._settings_with(ours, layout), "mappings": self._mappings_with(ours, layout)}

    def _settings_with(self, ours: Json, layout: Layout) -> Json:
        dropped: tuple[str, ...] = _OWN_SETTINGS
        if self.layout and self.layout.plugin:
            dropped += ("index.analysis.tokenizer.bokhap_",) if layout.plugin else _PLUGIN_SETTINGS
        kept = {name: value for name, value in self.settings.items() if not name.startswith(dropped)}
        settings = _flat(ours["settings"]) | kept
        if not self.own_pipeline:
            settings[_PIPELINE] = layout.pipeline if layout.plugin else "_none"
        searched = self.settings.get(_DEFAULT_FIELD, "*")
        searched = [searched] if isinstance(searched, str) else searched
        if searched == ["*"]:  # which from now on would take in the bigram fields
            searched = _word_fields(self.mappings)
        settings[_DEFAULT_FIELD] = list(dict.fromkeys([*layout.fields, *searched]))
        return settings

    def _mappings_with(self, ours: Json, layout: Layout) -> Json:
        mappings = copy.deepcopy(self.mappings)
        if self.layout:
            _remove_layout(mappings, self.layout, layout)
        self._check_field_names(layout)
        if field_mapping(mappings, layout.compounds_field):
            advice = "name another with --compounds-field"
            raise InputError(f"{self.name} already has a field {layout.compounds_field!r}: {advice}")
        for name in layout.fields:
            field, wanted = field_mapping(mappings, name), field_mapping(ours["mappings"], name)
            if field and field.get("type") != "text":
                kind = field.get("type", "object")
                raise InputError(
                    f"the field {name!r} of {self.name} is of type {kind}, and bokhap analyses text"
                )
            if layout.plugin and not (self.layout and self.layout.plugin and name in self.layout.fields):
                # All three are spelt out, or a template could bring back the old search analyzer.
                field.update(
                    dict.fromkeys(_ANALYZER_KEYS, wanted["analyzer"]), similarity=wanted["similarity"]
                )
                field.setdefault("fields", {}).update(wanted["fields"])
            if targets := field.get("copy_to", []) + wanted.get("copy_to", []):
                field["copy_to"] = targets
        mappings.setdefault("_meta", {})["bokhap"] = layout.record()
        merged: Json = _merged(ours["mappings"], mappings)
        return merged

    def _check_field_names(self, layout: Layout) -> None:
        """A mistyped name would cost a whole rebuild. Of the default fields one is enough."""
        known = _word_fields(self.mappings)
        missing = [name for name in layout.fields if name not in known]
        allowed = 1 if layout.fields == DEFAULT_FIELDS else 0
        if known and not self.layout and len(missing) > allowed:
            advice = f"choose with --field from: {', '.join(known)}"
            raise InputError(f"{self.name} has no text field {missing[0]!r}; {advice}")


def _remove_layout(mappings: Json, old: Layout, new: Layout) -> None:
    """Fields that stay analysed keep what the user gave them, such as a search analyzer with synonyms."""
    properties = mappings.setdefault("properties", {})
    for name in (
        TERMS_FIELD,
        FINGERPRINT_FIELD,
        *([] if new.plugin and ALL_FIELD in new.ranked_fields else [ALL_FIELD]),
    ):
        properties.pop(name, None)
    parent, _, last = old.compounds_field.rpartition(".")
    (field_mapping(mappings, parent) if parent else mappings).get("properties", {}).pop(last, None)
    for name in old.fields if old.plugin else ():
        field = field_mapping(mappings, name)
        if others := [target for target in field.pop("copy_to", ()) if target != ALL_FIELD]:
            field["copy_to"] = others
        if not (new.plugin and name in new.fields):
            for key in (*_ANALYZER_KEYS, "similarity"):
                field.pop(key, None)
            for key in ("compound", "bigram"):
                field.get("fields", {}).pop(key, None)
        elif old.lean:
            for key in ("compound", "bigram"):
                field.get("fields", {}).get(key, {}).pop("index_options", None)


def _has_our_processor(engine: Engine, pipeline: str) -> bool:
    processors = engine.find("/_ingest/pipeline").get(pipeline, {}).get("processors", ())
    return any("bokhap" in processor for processor in processors)


def _word_fields(mappings: Json, prefix: str = "") -> list[str]:
    names = []
    for name, field in mappings.get("properties", {}).items():
        if not name.startswith("bokhap_"):
            names += [prefix + name] if field.get("type") in ("text", "keyword") else []
            names += _word_fields(field, f"{prefix}{name}.")
    return names


def _flat(settings: Json, prefix: str = "") -> Json:
    flat: Json = {}
    for name, value in settings.items():
        flat |= _flat(value, f"{prefix}{name}.") if isinstance(value, dict) else {prefix + name: value}
    return flat


def _merged(under: Any, over: Any) -> Any:
    if not (isinstance(under, dict) and isinstance(over, dict)):
        return over
    return under | {name: _merged(under.get(name), value) for name, value in over.items()}
