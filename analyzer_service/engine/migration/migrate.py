"""Plans the move of indices, templates and data streams from Nori to bokhap, and the way back."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import partial

from analyzer_service.engine.connection.client import PLUGIN_NAME, Engine, index_path
from analyzer_service.engine.indexing.client_terms import without_additions
from analyzer_service.engine.layout.bodies import PIPELINE, field_mapping, index_body
from analyzer_service.engine.layout.definition import ANALYZER_KEYS, Definition
from analyzer_service.engine.layout.fields import MIGRATED
from analyzer_service.engine.layout.lookup import layout_in
from analyzer_service.engine.layout.setup import require_plugin
from analyzer_service.engine.layout.templates import Template, Templates
from analyzer_service.engine.migration.existing import ExistingIndex, rewrite
from analyzer_service.engine.migration.names import known_as, next_names
from analyzer_service.engine.migration.rebuilding import Job, require_whole_documents
from analyzer_service.engine.migration.templates import (
    TemplateChange,
    kept_originals,
    plan_templates,
    templates_of,
)
from analyzer_service.engine.rewriting import nori
from analyzer_service.engine.rewriting.findings import Findings
from analyzer_service.engine.rewriting.synonyms import check_synonyms
from analyzer_service.engine.rewriting.without_nori import without_nori
from analyzer_service.errors import InputError


@dataclass
class Plan:
    """To be carried out in this order. Whatever is done already is not in it."""

    untouched: list[ExistingIndex] = field(default_factory=list)
    jobs: list[Job] = field(default_factory=list)
    templates: list[TemplateChange] = field(default_factory=list)
    originals: list[Template] = field(default_factory=list)  # to put back
    rollovers: list[str] = field(default_factory=list)
    findings: list[Findings] = field(default_factory=list)
    staying: list[str] = field(default_factory=list)  # backing indices of data streams, which keep Nori

    def is_empty(self) -> bool:
        return not (self.jobs or self.templates or self.originals or self.rollovers)


class Scope:
    """All that an index name, an alias, a data stream or a list of patterns stands for."""

    def __init__(self, engine: Engine, name: str) -> None:
        self._engine, self._name = engine, name
        self.indices: list[ExistingIndex] = []
        self.data_streams: dict[str, list[ExistingIndex]] = {}  # the one that is written to comes last
        found = engine.find(index_path(name), flat_settings=True)
        for index, body in sorted(found.items()):  # a backing index is named after its date and number
            group = (
                self.data_streams.setdefault(body["data_stream"], [])
                if "data_stream" in body
                else self.indices
            )
            group.append(ExistingIndex.of(index, body))
        self.all_templates = Templates(engine)
        names = [*(known_as(each.name, each.aliases) for each in self.indices), *self.data_streams]
        patterns = [each for each in name.split(",") if "*" in each]
        self.templates = templates_of(self.all_templates, names, patterns)
        if not found and not self.templates:
            raise InputError(f"there is no index, data stream or template for {name!r} at {engine.url}")

    def job(self, index: ExistingIndex, definition: Definition) -> Job:
        require_whole_documents(index)
        by_its_alias = len(self.indices) == 1 and self._name in index.aliases
        name = self._name if by_its_alias else known_as(index.name, index.aliases)
        return Job(index, next_names(self._engine, name, index), definition, None, keeps_block=True)


def plan_migration(engine: Engine, name: str, compounds_field: str | None, dropped: Collection[str]) -> Plan:
    scope, plan = Scope(engine, name), Plan()
    require_plugin(engine, MIGRATED)
    for index in scope.indices:
        findings = Findings(index.name, dropped)
        new = without_nori(index.definition, index.definition, findings)
        if new is None:
            plan.untouched.append(index)
            continue
        if index.layout and not index.layout.plugin:
            raise InputError(
                f"{index.name} was set up without the plugin: first run `bokhap reindex --plugin`"
            )
        check_synonyms(engine, index.definition, new, findings)
        layout = layout_in(new, index.name)
        if compounds_field and layout and layout.migrated and layout.fields and not findings.obstacles:
            new, layout, _ = rewrite(
                engine, new, layout, replace(layout, compounds_field=compounds_field), findings
            )
            findings.changed(f"field {compounds_field}: new, filled by the pipeline {layout.pipeline}")
        job = scope.job(index, new)
        plan.jobs.append(job._replace(layout=layout, nori_index=job.names.kept))
        plan.findings.append(findings)
    plan.templates = plan_templates(engine, scope.all_templates, scope.templates, dropped)
    plan.findings += [each.findings for each in plan.templates]
    for stream, generations in scope.data_streams.items():
        with_nori = [each.name for each in generations if nori.analyzers_in_use(each.definition)]
        plan.staying += with_nori
        if generations[-1].name in with_nori:
            plan.rollovers.append(stream)
    return plan


def plan_undo(engine: Engine, name: str) -> Plan:
    """The documents are copied back too, so the writes since the move are kept."""
    scope, plan = Scope(engine, name), Plan()
    for index in scope.indices:
        if not (kept := index.rebuild.get("nori_index")):
            plan.untouched.append(index)
            continue
        if not engine.find(index_path(kept, "_alias")):
            raise InputError(f"{kept}, which has the mapping to go back to, has been deleted")
        job = scope.job(index, _as_before(ExistingIndex.read(engine, kept), index))
        if index.layout and not index.layout.migrated and not layout_in(job.definition, kept):
            job = job._replace(convert=partial(without_additions, layout=index.layout))
        plan.jobs.append(job._replace(layout=layout_in(job.definition, kept)))
    plan.originals = kept_originals(scope.all_templates, scope.templates)
    plan.rollovers = [
        stream
        for stream, (*_, newest) in scope.data_streams.items()
        if newest.layout and newest.layout.migrated
    ]
    return plan


def roll_over(engine: Engine, data_stream: str) -> str:
    return str(engine.request("POST", index_path(data_stream, "_rollover"))["new_index"])


def _as_before(kept: ExistingIndex, current: ExistingIndex) -> Definition:
    """The old definition, with the settings and the fields that the user has given the index since."""
    definition = kept.definition.copy()
    ours = {*Definition.of(index_body(MIGRATED)).settings, PIPELINE}
    for name, value in current.definition.settings.items():
        if name not in ours and not name.startswith(f"index.{PLUGIN_NAME}."):
            definition.settings[name] = value
    compounds_field = current.layout.compounds_field if current.layout else None
    for each in current.definition.fields():
        added = not (each.holder or each.dynamic or definition.field(each.path))
        # One with an analyzer that the old index lacks is left to the dynamic templates that made it.
        named = {own.mapping.get(key) for own in (each, *each.sub_fields().values()) for key in ANALYZER_KEYS}
        analysed = bool(
            named & current.definition.named("analyzer").keys() - definition.named("analyzer").keys()
        )
        if added and not analysed and each.path != compounds_field and not each.path.startswith("bokhap_"):
            own = {key: value for key, value in each.mapping.items() if key != "properties"}
            field_mapping(definition.mappings, each.path).update(own)
    return definition
