"""Finds the synonym rules that bokhap's analysis leaves no terms of, by asking the engine to build them."""

from collections.abc import Callable, Iterator
from itertools import islice

from analyzer_service.engine.connection.client import Engine
from analyzer_service.engine.connection.failures import EngineError
from analyzer_service.engine.layout.definition import Definition, as_list
from analyzer_service.engine.layout.probe import sidecar_fingerprint
from analyzer_service.engine.resources import Json
from analyzer_service.engine.rewriting.findings import Findings
from analyzer_service.inputs.rows import excerpt

_TYPES = ("synonym", "synonym_graph")
_COMPLAINT = "build synonyms"
_RULES_NAMED = 20


def check_synonyms(engine: Engine, old: Definition, new: Definition, findings: Findings) -> None:
    """Of the analyzers that have bokhap in `new` but not in `old`. --drop makes their filters lenient."""
    for analyzer in list(new.named("analyzer")):
        if old.stream_of(analyzer) or not new.stream_of(analyzer):
            continue
        for place, (name, part) in enumerate(new.filters_of(analyzer)):
            if part.get("type") not in _TYPES or not (bad := _bad_rules(engine, new, analyzer, place)):
                continue
            what = f"the filter {name} has synonyms that yield no terms in {analyzer}: {bad}"
            if str(part.get("lenient")).lower() == "true":
                findings.changed(f"dropped, as it is lenient: {what}")
            else:
                findings.no_equal("synonyms", what, "See whether you need those words")
                if "synonyms" in findings.dropped:
                    part["lenient"] = True


def _bad_rules(engine: Engine, definition: Definition, analyzer: str, place: int) -> str:
    def inline(kind: str, name: str) -> Json | str:
        return definition.named(kind).get(name, name)

    *earlier, (_, part) = definition.filters_of(analyzer)[: place + 1]
    chain = {
        "text": "",
        "tokenizer": inline("tokenizer", definition.part("analyzer", analyzer)["tokenizer"]),
        "char_filter": [
            inline("char_filter", each)
            for each in as_list(definition.part("analyzer", analyzer).get("char_filter"))
        ],
    }
    # Rules pass through the filters before them, other synonyms aside.
    before = [inline("filter", name) for name, each in earlier if each.get("type") not in _TYPES]

    def complaint(**options: object) -> str:
        strict = part | {"lenient": False, "updateable": False} | options
        try:
            engine.request("POST", "/_analyze", chain | {"filter": [*before, strict]})
        except EngineError as error:
            if error.passing:
                raise
            if _COMPLAINT in str(error):  # any other fault shows when the index is made
                sidecar_fingerprint(engine)  # OpenSearch has the same words for an outage
                return str(error)
        return ""

    if not isinstance(part.get("synonyms"), list):
        said = complaint()  # only the engine can read them
        source = part.get("synonyms_path") or part.get("synonyms_set")
        return said and f"a rule of {source}, which the node's log names ({said})"
    failing = _failing(part["synonyms"], lambda rules: bool(complaint(synonyms=rules)))
    found = [excerpt(rule, 80) for rule in islice(failing, _RULES_NAMED + 1)]
    return ", ".join(found[:_RULES_NAMED]) + (" and more" if len(found) > _RULES_NAMED else "")


def _failing(rules: list[str], fails: Callable[[list[str]], bool]) -> Iterator[str]:
    if not rules or not fails(rules):
        return
    if len(rules) == 1:
        yield rules[0]
    else:
        yield from _failing(rules[: len(rules) // 2], fails)
        yield from _failing(rules[len(rules) // 2 :], fails)
