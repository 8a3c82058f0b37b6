"""The index templates of a cluster: which serve a name, and what they give its index."""

from fnmatch import fnmatchcase
from functools import cached_property, reduce
from typing import NamedTuple
from urllib.parse import quote

from analyzer_service.engine.connection.client import Engine
from analyzer_service.engine.layout.definition import Definition
from analyzer_service.engine.layout.fields import Layout
from analyzer_service.engine.resources import Json

COMPOSABLE, COMPONENT, LEGACY = "_index_template", "_component_template", "_template"


class Template(NamedTuple):
    api: str
    name: str
    body: Json

    def __str__(self) -> str:
        kind = {COMPOSABLE: "", COMPONENT: "component ", LEGACY: "legacy "}[self.api]
        return f"the {kind}template {self.name}"

    @property
    def path(self) -> str:
        return f"/{self.api}/{quote(self.name, safe='')}"

    @property
    def patterns(self) -> list[str]:
        return list(self.body.get("index_patterns", ()))

    @property
    def priority(self) -> int:
        return int(self.body.get("order" if self.api == LEGACY else "priority") or 0)

    @property
    def content(self) -> Json:
        """Its own settings, mappings and aliases."""
        content: Json = self.body if self.api == LEGACY else self.body.get("template", {})
        return content

    @property
    def layout(self) -> Layout | None:
        """That of a template which `setup` made."""
        layout = Layout.recorded_in(self.content.get("mappings", {}), str(self))
        return None if layout and layout.migrated else layout

    def serves(self, name: str) -> bool:
        """`name` may be a pattern too, which it then serves in full."""
        return any(fnmatchcase(name, pattern) for pattern in self.patterns)


class Templates:
    """Each kind is read once, when it is first needed."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @cached_property
    def composable(self) -> list[Template]:
        return self._listed(COMPOSABLE)

    @cached_property
    def components(self) -> dict[str, Template]:
        return {each.name: each for each in self._listed(COMPONENT)}

    @cached_property
    def legacy(self) -> list[Template]:
        return [Template(LEGACY, *each) for each in self._engine.find(f"/{LEGACY}").items()]

    def winner(self, index: str) -> Template | None:
        serving = [each for each in self.composable if each.serves(index)]
        return max(serving, key=lambda each: each.priority, default=None)

    def applied_to(self, index: str) -> list[Template]:
        """What makes up a new index of this name, the weakest first."""
        winner = self.winner(index)
        return self.pieces_of(winner) if winner else self.legacy_for(index)

    def legacy_for(self, index: str) -> list[Template]:
        return sorted((each for each in self.legacy if each.serves(index)), key=lambda each: each.priority)

    def pieces_of(self, template: Template) -> list[Template]:
        names = template.body.get("composed_of", ())
        return [*(self.components[name] for name in names if name in self.components), template]

    def _listed(self, api: str) -> list[Template]:
        found = self._engine.find(f"/{api}").get(f"{api[1:]}s", ())
        return [Template(api, each["name"], each[api[1:]]) for each in found]


def combined(pieces: list[Template]) -> Definition:
    return reduce(Definition.under, (Definition.of(each.content) for each in pieces), Definition.of({}))
