"""Installs the pipeline and the index template."""

import json
import logging
import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from analyzer_service.engine.connection.client import Engine
from analyzer_service.engine.connection.failures import EngineError
from analyzer_service.engine.layout.bodies import DEFAULT_PATTERNS, pipeline_body, template_body
from analyzer_service.engine.layout.fields import Layout, short_hash
from analyzer_service.engine.resources import Json
from analyzer_service.errors import BokhapError, InputError

log = logging.getLogger(__name__)

_PATTERN = re.compile(r'(?![_+-])[^\s\\/?"<>|,#:]+')


class Put(NamedTuple):
    what: str
    path: str
    body: Json

    def __str__(self) -> str:
        """As Kibana's console takes it."""
        return f"PUT {self.path}\n{json.dumps(self.body, ensure_ascii=False, indent=2)}"


def pipeline_requests(layout: Layout) -> list[Put]:
    path = f"/_ingest/pipeline/{layout.pipeline}"
    return [Put(f"pipeline {layout.pipeline}", path, pipeline_body(layout))] if layout.plugin else []


def setup_requests(layout: Layout, patterns: Sequence[str], priority: int | None = None) -> list[Put]:
    for pattern in patterns:
        if not _PATTERN.fullmatch(pattern) or pattern != pattern.lower() or not pattern.isprintable():
            raise InputError(f"{pattern!r} is no index pattern: give lower-case ones, one for each --pattern")
        if not pattern.strip("*"):
            raise InputError("the pattern * would take every index of the cluster: give it a prefix")
    name = "bokhap" if tuple(patterns) == DEFAULT_PATTERNS else "bokhap-" + short_hash(*sorted(patterns))
    what = f"template {name} for {', '.join(patterns)}"
    template = Put(what, f"/_index_template/{name}", template_body(layout, patterns, priority))
    return [*pipeline_requests(layout), template]


def install(
    engine: Engine, layout: Layout, patterns: Sequence[str] = DEFAULT_PATTERNS, priority: int | None = None
) -> list[str]:
    """Safe to run again. Existing indices keep their mapping and their pipeline. Returns what was put."""
    requests = setup_requests(layout, patterns, priority)
    require_plugin(engine, layout)
    if priority is None:
        _refuse_to_shadow(engine, patterns)
    for request in requests:
        engine.request("PUT", request.path, request.body)
    return [request.what for request in requests]


def install_pipeline(engine: Engine, layout: Layout) -> None:
    require_plugin(engine, layout)
    for request in pipeline_requests(layout):
        engine.request("PUT", request.path, request.body)


def require_plugin(engine: Engine, layout: Layout) -> None:
    try:
        lacking = engine.nodes_without_plugin() if layout.plugin else []
    except EngineError as error:
        if error.status != 403:
            raise
        return  # a user who may not list nodes still gets the engine's own error if it is missing
    if lacking:
        raise BokhapError(f"the bokhap plugin is not on {', '.join(lacking)}: {plugin_advice(engine)}")


def plugin_advice(engine: Engine) -> str:
    name = engine.name.lower()
    archive = f"bokhap-{name}-{engine.nodes[0]['version']}.zip"
    command = f"bin/{name}-plugin install file:///PATH/{archive}"
    return f"run `{command}` on every node and restart it, or use --no-plugin"


def installed_templates(engine: Engine) -> dict[str, Json]:
    found = engine.find("/_index_template").get("index_templates", ())
    return {each["name"]: each["index_template"] for each in found}


def serves(template: Json, index: str) -> bool:
    return any(fnmatchcase(index, pattern) for pattern in template["index_patterns"])


def template_layout(name: str, template: Json) -> Layout | None:
    return Layout.recorded_in(template.get("template", {}).get("mappings", {}), f"the template {name}")


def _refuse_to_shadow(engine: Engine, patterns: Sequence[str]) -> None:
    """Only one template applies to an index, so ours would silently switch off the mappings of another."""
    others = {
        name: template["index_patterns"]
        for name, template in installed_templates(engine).items()
        if not template_layout(name, template)
    }
    others |= {name: legacy["index_patterns"] for name, legacy in engine.find("/_template").items()}
    for name, theirs in others.items():
        if any(fnmatchcase(each, ours) for each in theirs for ours in patterns):
            raise BokhapError(
                f"the template {name} already serves {', '.join(theirs)}, and only one applies to an index: "
                "merge what `bokhap setup --dry-run` prints into it, or choose the winner with --priority"
            )
        if any(fnmatchcase(ours, each) for each in theirs for ours in patterns):
            log.warning("the template %s also matches; only the one of highest priority applies", name)
