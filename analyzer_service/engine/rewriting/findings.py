"""What a rewrite changes, and what keeps it from going on."""

from collections.abc import Collection
from dataclasses import dataclass, field

from analyzer_service.errors import InputError


@dataclass
class Findings:
    subject: str  # the index or template
    dropped: Collection[str] = ()  # the options that the user gave up, with --drop
    changes: list[str] = field(default_factory=list)
    obstacles: list[str] = field(default_factory=list)

    def changed(self, what: str) -> None:
        if what not in self.changes:
            self.changes.append(what)

    def no_equal(self, option: str, what: str, advice: str) -> None:
        """`what` says which part has the option, and `advice` what to do before giving it up."""
        if option in self.dropped:
            self.changed(f"dropped: {what}")
        else:
            self.blocked(f"{what}. {advice}, then run this again with --drop {option}")

    def blocked(self, why: str) -> None:
        if why not in self.obstacles:
            self.obstacles.append(why)


def stop_at_obstacles(*findings: Findings) -> None:
    if lines := [f"{each.subject}: {obstacle}" for each in findings for obstacle in each.obstacles]:
        raise InputError("\n  ".join(["nothing was changed, because this would be lost:", *lines]))
