"""One finding of `bokhap status`."""

from enum import StrEnum
from typing import NamedTuple


class State(StrEnum):
    OK = "ok"
    WARNING = "warning"
    DRIFTED = "drifted"
    FAILED = "failed"


class Check(NamedTuple):
    part: str  # engine, plugin, sidecar, pipeline, template or index
    name: str
    state: State
    detail: str
    remedy: str = ""

    @property
    def needs_action(self) -> bool:
        return self.state in (State.DRIFTED, State.FAILED)
