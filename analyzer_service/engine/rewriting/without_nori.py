"""A definition with bokhap wherever it had Nori, and all else as it was."""

import json

from analyzer_service.engine.layout.bodies import DEFAULT_FIELD, PIPELINE, index_body
from analyzer_service.engine.layout.definition import Definition, Field
from analyzer_service.engine.layout.fields import MIGRATED
from analyzer_service.engine.rewriting import nori
from analyzer_service.engine.rewriting.findings import Findings
from analyzer_service.engine.rewriting.streams import add_ranking_streams
from analyzer_service.engine.rewriting.swap import FLAT_ANALYZER, Swap

# A field with one of these completes words, and ranks nothing.
_COMPLETING_FILTERS = ("ngram", "edge_ngram", "nGram", "edgeNGram", "shingle")


def without_nori(piece: Definition, whole: Definition, findings: Findings) -> Definition | None:
    """None if there is nothing to change. `whole` is `piece` with the templates that it is combined with."""
    new = with_our_parts(piece, Definition.of(index_body(MIGRATED)))
    ranked = {field.source.path for field in piece.fields() if _ranks_with_nori(whole, field)}
    swap = Swap(whole, new, findings, only_nori=True)
    swap.noris_analyzers()
    for field in new.fields():
        swap.field(field)
    for name in nori.filters_wrapping_nori(piece):
        findings.blocked(
            f"the filter {name} runs one of Nori's inside it. Take that out, in a copy of the index"
        )
    if "nori" not in whole.named("analyzer") and "nori" in _named_by_fields(piece):
        new.named("analyzer")["nori"] = dict(new.named("analyzer")[FLAT_ANALYZER])
        findings.changed("analyzer nori: now a name for bokhap in this index, for queries that give it")
    view = whole.copy()  # as it will be once the other templates have moved too
    Swap(whole, view, Findings(""), only_nori=True).noris_analyzers()
    view = view.under(new)
    for field in new.fields():
        if field.path in ranked and (components := view.streams_of(field).get("components")):
            add_ranking_streams(view, new, components, findings, lean=True)
    remove_unused_nori(new, findings)
    if not findings.changes and not findings.obstacles:
        return None
    for name in sorted(new.settings.keys() - piece.settings.keys()):
        findings.changed(f"setting {name}: {json.dumps(new.settings[name])}")
    new.mappings.setdefault("_meta", {}).setdefault("bokhap", MIGRATED.record())
    return new


def with_our_parts(theirs: Definition, ours: Definition) -> Definition:
    """Adds our analyzers and settings where there are none of that name, but no field and no pipeline."""
    new = theirs.copy()
    settings = {name: value for name, value in ours.settings.items() if name not in (DEFAULT_FIELD, PIPELINE)}
    new.settings = settings | new.settings
    for kind, parts in ours.copy().parts.items():
        new.parts[kind] = parts | new.named(kind)
    return new


def remove_unused_nori(definition: Definition, findings: Findings) -> None:
    if removed := list(nori.remove_unused_parts(definition)):
        findings.changed(f"removed, as nothing uses them now: {', '.join(removed)}")


def _named_by_fields(definition: Definition) -> set[str]:
    return {name for field in definition.fields() for name in definition.analyzers_of(field).values()}


def _ranks_with_nori(definition: Definition, field: Field) -> bool:
    analyzer = definition.analyzers_of(field).get("analyzer")
    if field.type != "text" or analyzer is None or str(field.mapping.get("index")).lower() == "false":
        return False
    completes = any(each.get("type") in _COMPLETING_FILTERS for _, each in definition.filters_of(analyzer))
    return nori.tokenizes(definition, analyzer) and not completes
