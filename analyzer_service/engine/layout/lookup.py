"""Finds the layout that an index has, or that a template would give it."""

import shlex

from analyzer_service.engine.connection.client import Engine, index_path
from analyzer_service.engine.layout.fields import Layout
from analyzer_service.engine.layout.setup import installed_templates, serves, template_layout
from analyzer_service.engine.resources import Json
from analyzer_service.errors import InputError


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
        if serves(template, index)
    ]
    return template_layout(*max(matching, key=lambda each: each[0])[1:]) if matching else None
